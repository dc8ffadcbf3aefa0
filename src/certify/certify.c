/* `veriflock certify`: golden's solver proposes, and the certifier judges each of its steps. */
#include "base/unguarded.h"
#include "certify/certificate.h"
#include "certify/claim.h"
#include "certify/snapshot.h"
#include "certify/transfer.h"
#include "golden/halts.h"

enum {
    SPARE_DIGITS = 1, /* between the radius and the last printed place */
    LEAST_BITS = 72,  /* for the tube to be narrow, however few the digits */
    FIRST_MARGIN =
        66, /* bits for the error to grow in; later attempts use all that the solver has */
    SECOND_MARGIN = 104,
    BITS_BEYOND = 104, /* past the last frame no digits are needed, until chaos says otherwise */
    LEAST_HORIZON = 500,
    HORIZON_FACTOR = 10,
    MOST_STEPS_BEYOND = 20000
};

typedef struct {
    int digits;
    bool forever;
    const vf_scenario *scenario;
    vf_problem *problem;
    vf_certifier *certifier;
    const vf_solver *solver;
    vf_certificate certificate;
    struct {
        int64_t steps; /* past the last frame, in all attempts */
        bool begun, due, has_failed;
    } beyond;
} certification;

static vf_status admit(void *context, const vf_scenario *scenario, vf_error *error)
{
    certification *job = context;
    job->scenario = scenario;
    VF_TRY(vf_problem_new(scenario, 64, &job->problem, error));
    if (job->forever && !vf_settling_covers(job->problem->law))
        return vf_scenario_refuse(scenario, "model.law", error,
                                  "--forever covers only the laws limited-delaunay and disk, "
                                  "unchanged and in the open plane; certify a span without it");
    return VF_OK;
}

static vf_status start(void *context, vf_solver *solver, vf_error *error)
{
    certification *job = context;
    const vf_precision precision = solver->system.precision;
    const slong wanted = FLINT_MAX(LEAST_BITS, (job->digits + SPARE_DIGITS) * 10 / 3);
    slong tolerance = precision.tolerance_bits;
    if (precision.rung <= 2)
        tolerance =
            FLINT_MIN(tolerance, wanted + (precision.rung == 1 ? FIRST_MARGIN : SECOND_MARGIN));
    vf_problem *problem;
    VF_TRY(
        vf_problem_new(job->scenario, vf_fixed_precision(&solver->system.fixed), &problem, error));
    vf_certifier_free(job->certifier);
    vf_problem_free(job->problem);
    job->problem = problem;
    job->solver = solver;
    job->certifier = vf_certifier_new(problem, tolerance);
    return VF_OK;
}

/* ---- Steps ---- */

static double time_of(const certification *job)
{
    arb_t time;
    arb_init(time);
    arb_set_fmpq(time, job->certifier->now, 128);
    const double nearest = arf_get_d(arb_midref(time), ARF_RND_NEAR);
    arb_clear(time);
    return nearest;
}

/* More precision cures a near tie, and so a doubt is final only when it comes back. */
static vf_step_verdict report_doubt(certification *job, vf_error *why)
{
    const vf_open_question *doubt = &job->certifier->doubt;
    const bool is_new = doubt->time > 0 && doubt->time > job->certificate.doubt.time * (1 + 1e-6);
    const int i = doubt->agents[0], j = doubt->agents[1];
    job->certificate.doubt.time = doubt->time;
    job->certificate.doubt.agents[0] = i;
    job->certificate.doubt.agents[1] = j;
    if (i >= 0 && j >= 0)
        vf_explain(why, "at t = %.9g, for agents %d and %d, %s", doubt->time, i, j, doubt->why);
    else if (i >= 0)
        vf_explain(why, "at t = %.9g, for agent %d, %s", doubt->time, i, doubt->why);
    else
        vf_explain(why, "at t = %.9g %s", doubt->time, doubt->why);
    return is_new ? VF_STEP_NEEDS_PRECISION : VF_STEP_REFUSED;
}

/* Whether what golden is about to print has the digits. */
static bool has_digits(certification *job, vf_solver *solver)
{
    vf_certificate *certificate = &job->certificate;
    const double allowed = -(certificate->digits + SPARE_DIGITS);
    double delay = -INFINITY, radius = -INFINITY;
    mag_t error;
    mag_init(error);
    if (job->certifier->record.switched_now && !fmpq_is_zero(job->certifier->now)) {
        vf_bound_time_error(error, job->certifier, solver);
        delay = vf_log_radius(error);
    }
    if (solver->piece.at_frame || solver->status.halt != VF_RUNNING) {
        vf_bound_state_error(error, job->certifier, solver);
        certificate->radius = radius = vf_log_radius(error);
    }
    mag_clear(error);
    if (delay > allowed || radius > allowed)
        return false;
    certificate->widest_delay = fmax(certificate->widest_delay, delay);
    return true;
}

static vf_status follow(void *context, vf_solver *solver, vf_step_verdict *verdict, vf_error *why)
{
    certification *job = context;
    vf_certifier *certifier = job->certifier;
    vf_certificate *certificate = &job->certificate;
    const bool sound =
        vf_certifier_check(certifier, solver, solver->piece.at_frame && !job->beyond.begun);
    const double time = time_of(job);
    if (time >= certificate->reached) {
        certificate->reached = time;
        certificate->invariants = certifier->record.invariants;
    }
    job->beyond.due = solver->piece.at_frame;
    *verdict = sound ? VF_STEP_ACCEPTED : report_doubt(job, why);
    if (sound && !job->beyond.begun && !has_digits(job, solver)) {
        vf_explain(why,
                   "at t = %.9g the enclosure is too wide at %d bits: the motion is too sensitive; "
                   "shorten time.duration, or raise --digits, which raises that limit",
                   time, solver->system.precision.fraction * VF_DIGIT_BITS);
        *verdict = VF_STEP_NEEDS_PRECISION;
    }
    if (*verdict != VF_STEP_ACCEPTED && job->beyond.begun) {
        job->beyond.has_failed = true;
        vf_format(certificate->ending.why_not, sizeof certificate->ending.why_not, "%s",
                  why->message);
    }
    return VF_OK;
}

static void print_row(void *context, vf_text *text)
{
    certification *job = context;
    vf_certificate *certificate = &job->certificate;
    const vf_problem *problem = job->problem;
    arb_ptr state = _arb_vec_init(problem->size + 1), energy = state + problem->size;
    vf_certifier_enclose_state(state, job->certifier);
    certificate->size = 0;
    for (int c = 0; c < problem->size; c++)
        certificate->size = fmax(certificate->size, fabs(vf_rough_of(state + c).middle));
    /* Within the window of a switch the links, and so the energy, are not known. */
    if (problem->law->walled && mag_is_zero(job->certifier->window))
        vf_walled_energy(energy, problem, state, job->certifier->relations);
    else
        arb_zero_pm_inf(energy);
    certificate->last_energy = vf_outer_bounds_of(energy);
    if (!certificate->frames++)
        certificate->first_energy = certificate->last_energy;
    certificate->widest_radius = fmax(certificate->widest_radius, certificate->radius);
    vf_certificate_print_row(certificate, text);
    _arb_vec_clear(state, problem->size + 1);
}

/* ---- For ever ---- */

/* If separation was in question before, it is known again only from this state on. */
static vf_status judge_ending(certification *job, vf_error *error)
{
    vf_certificate *certificate = &job->certificate;
    vf_settlement found;
    VF_TRY(vf_certifier_settle(job->certifier, &found, error));
    vf_format(certificate->ending.why_not, sizeof certificate->ending.why_not, "%s",
              found.why_not ? found.why_not : "");
    const vf_check_status separation = job->certifier->record.invariants.separation.status;
    const bool kept_apart = separation == VF_CHECK_HOLDS || separation == VF_CHECK_NOT_APPLICABLE;
    certificate->ending.settled = !found.why_not;
    certificate->ending.at = time_of(job);
    certificate->ending.since =
        kept_apart ? job->certifier->record.last_switch : certificate->ending.at;
    certificate->ending.travel = found.travel;
    certificate->ending.speed = found.speed;
    certificate->ending.rate = found.rate;
    return VF_OK;
}

static bool is_within_budget(certification *job, const vf_solver *solver)
{
    char *why_not = job->certificate.ending.why_not;
    vf_error reason = {""};
    const double horizon = fmax(LEAST_HORIZON, HORIZON_FACTOR * fmpq_get_d(job->problem->duration));
    if (solver->status.halt != VF_RUNNING)
        vf_halt_explain(solver, &reason);
    else if (time_of(job) >= horizon || job->beyond.steps >= MOST_STEPS_BEYOND)
        vf_explain(&reason, "%s, and the budget is spent; a longer time.duration extends it",
                   why_not[0] ? why_not : "it is still switching");
    if (reason.message[0])
        vf_format(why_not, sizeof job->certificate.ending.why_not, "%s", reason.message);
    return !reason.message[0];
}

/* Past the last frame the solver stops at each whole time, about as long as alignment takes. */
static vf_status go_on(void *context, vf_solver *solver, bool *wanted, vf_error *error)
{
    certification *job = context;
    vf_certifier *certifier = job->certifier;
    *wanted = false;
    if (!job->forever || certifier->doubt.why[0])
        return VF_OK;
    job->beyond.begun = true;
    if (!job->beyond.has_failed)
        certifier->finest = FLINT_MIN(certifier->finest, BITS_BEYOND);
    if (job->beyond.due && mag_is_zero(certifier->window) &&
        fmpq_cmp(certifier->now, job->problem->duration) >= 0)
        VF_TRY(judge_ending(job, error));
    *wanted = !job->certificate.ending.settled && is_within_budget(job, solver);
    job->beyond.steps += *wanted;
    mpfr_set_ui(solver->interval, 1, MPFR_RNDN);
    mpfr_set_d(solver->duration, floor(time_of(job)) + 2, MPFR_RNDN);
    solver->status.frame = (int64_t)time_of(job);
    solver->status.ended = false;
    return VF_OK;
}

/* ---- The command ---- */

static void transfer(void *context, vf_stream *io)
{
    certification *job = context;
    vf_stream_seal(io, job->forever);
    vf_stream_seal(io, sizeof *job + sizeof *job->certifier);
    vf_certifier_transfer(job->certifier, io);
    vf_stream_move(io, &job->certificate, sizeof job->certificate);
    vf_stream_move(io, &job->beyond, sizeof job->beyond);
}

static size_t checks(void *context, const char *stopped, double time,
                     vf_check list[VF_VERIFIER_CHECKS])
{
    const certification *job = context;
    vf_certificate certificate = job->certificate;
    if (job->solver && job->solver->status.halt != VF_RUNNING && !job->certifier->doubt.why[0]) {
        const vf_blame blame = job->solver->status.blame;
        certificate.doubt.time = vf_solver_time(job->solver);
        certificate.doubt.agents[0] = blame.agent;
        certificate.doubt.agents[1] = blame.other;
    }
    if (!stopped && time < fmpq_get_d(job->problem->duration))
        stopped = "it was interrupted";
    return vf_certificate_checks(&certificate, job->problem, stopped, time, list);
}

static bool describe(void *context, json_t *summary)
{
    return vf_certificate_describe(&((const certification *)context)->certificate, summary);
}

static void forget(void *context)
{
    certification *job = context;
    job->certificate = (vf_certificate){.digits = job->digits,
                                        .forever = job->forever,
                                        .widest_radius = -INFINITY,
                                        .widest_delay = -INFINITY,
                                        .doubt.time = -1};
    job->beyond.steps = 0;
    job->beyond.begun = job->beyond.has_failed = false;
}

vf_status vf_certify_unguarded(const vf_scenario *scenario, int digits, bool forever,
                               const char *folder, vf_progress progress, void *context,
                               char **account, vf_error *error)
{
    certification job = {.digits = digits, .forever = forever};
    forget(&job);
    const vf_verifier verifier = {.command = "certify",
                                  .self = &job,
                                  .table = "radius.csv",
                                  .columns = "radius,printed_radius,digits",
                                  .admit = admit,
                                  .forget = forget,
                                  .start = start,
                                  .follow = follow,
                                  .print_row = print_row,
                                  .go_on = go_on,
                                  .transfer = transfer,
                                  .checks = checks,
                                  .describe = describe};
    const vf_status status =
        vf_golden_solve(scenario, digits, folder, &verifier, progress, context, account, error);
    vf_certifier_free(job.certifier);
    vf_problem_free(job.problem);
    flint_cleanup();
    return status;
}
