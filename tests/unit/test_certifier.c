/* The certifier is told things that are wrong. It must refuse them, or hold the truth all the same. */
#include "scratch.h"
#include "suite.h"

#include "certify/claim.h"
#include "certify/images.h"
#include "model/resolve.h"

#include <string.h>

enum { TOLERANCE = 100, BITS = 300 };

/* `model` runs from [model] to the keys of [time]; `agents` has the rows x,y,vx,vy. */
static vf_scenario *scenario_of(const char *model, const char *agents, const char *setting)
{
    char text[4000];
    vf_scenario *given, *resolved;
    size_t columns = 1;
    for (const char *at = agents; *at != '\n'; at++)
        columns += *at == ',';
    vf_format(text, sizeof text, "%s\n%s",
              columns == 4   ? "x,y,vx,vy"
              : columns == 5 ? "x,y,vx,vy,mass"
                             : "x,y,z,vx,vy,vz",
              agents);
    const char *path = scratch_text("agents.csv", text);
    vf_format(text, sizeof text, "[agents]\nfile=%s\n[model]\n%s", path, model);
    ASSERT_OK(vf_scenario_parse(text, &given, &error));
    if (setting)
        ASSERT_OK(vf_scenario_set(given, setting, &error));
    ASSERT_OK(vf_scenario_resolve(given, VF_TO_SOLVE, &resolved, &error));
    vf_scenario_free(given);
    return resolved;
}

/* A scenario with its certifier, and a solver of twice the certifier's digits. */
typedef struct {
    vf_scenario *scenario;
    vf_problem *problem;
    vf_certifier *certifier;
    vf_solver *solver;
} flock;

static flock flock_of(const char *model, const char *agents, const char *setting)
{
    flock made = {.scenario = scenario_of(model, agents, setting)};
    vf_precision precision;
    ck_assert(vf_precision_at(made.scenario, 45, 1, &precision));
    ck_assert_int_ge(precision.tolerance_bits, 2 * TOLERANCE);
    ASSERT_OK(vf_problem_new(made.scenario, BITS, &made.problem, &error));
    ASSERT_OK(vf_solver_new(made.scenario, made.problem->law, precision, &made.solver, &error));
    made.certifier = vf_certifier_new(made.problem, TOLERANCE);
    return made;
}

static void release(flock *made)
{
    vf_solver_free(made->solver);
    vf_certifier_free(made->certifier);
    vf_problem_free(made->problem);
    vf_scenario_free(made->scenario);
    flint_cleanup();
}

static void step(vf_solver *solver)
{
    ASSERT_OK(vf_solver_step(solver, &error));
    ck_assert_int_eq(solver->status.halt, VF_RUNNING);
}

/* Returns how many times wider the enclosure is than it need be. */
static double assert_encloses(const flock *truth)
{
    mag_t miss;
    mag_init(miss);
    const double radius = mag_get_d(truth->certifier->state_radius);
    vf_bound_state_error(miss, truth->certifier, truth->solver);
    ck_assert_msg(mag_get_d(miss) - radius <= radius, "the truth is %g from the centre, beyond %g",
                  mag_get_d(miss) - radius, radius);
    return radius / (mag_get_d(miss) - radius);
}

static int64_t events_of(const vf_solver *solver)
{
    return solver->status.added + solver->status.removed;
}

/* The certifier of `truth` follows the solver of `told`. Unless it refuses, it must hold each frame
   and each switching time of the truth's own solver. */
static bool follows(flock *truth, flock *told)
{
    while (!told->solver->status.ended) {
        step(told->solver);
        if (!vf_certifier_check(truth->certifier, told->solver, told->solver->piece.at_frame))
            return false;
        if (truth->certifier->record.switched_now && !told->solver->piece.at_frame) {
            while (events_of(truth->solver) < events_of(told->solver))
                step(truth->solver);
            mag_t miss;
            mag_init(miss);
            vf_bound_time_error(miss, truth->certifier, truth->solver);
            ck_assert_double_le(mag_get_d(miss), 2 * mag_get_d(truth->certifier->delay) + 1e-70);
        }
        while (truth->solver->status.frame < told->solver->status.frame)
            step(truth->solver);
        if (told->solver->piece.at_frame)
            assert_encloses(truth);
    }
    return true;
}

/* ---- Another start ---- */

#define WALLS "range=1\nshell=0.05\nhysteresis=0.1\n"
#define BRIEFLY "[time]\nduration=0.4\noutput_interval=0.2\n"

static const struct {
    const char *model;
    int columns;
} laws[] = {{"law=limited-delaunay\n" WALLS BRIEFLY, 4},
            {"law=limited-delaunay\n" WALLS BRIEFLY "switching=sampled\nperiod=0.01\n", 4},
            {"law=disk\n" WALLS BRIEFLY, 6},
            {"law=delaunay\nspacing=0.6\n" BRIEFLY, 4},
            {"law=tanner\nrange=0.9\n" BRIEFLY "switching=sampled\nperiod=0.05\n", 6},
            {"law=olfati-saber\nspacing=0.7\nc1=0.3\nc2=0.5\nsaturate=yes\n[leader]\nvelocity=1 "
             "0\n" BRIEFLY,
             4},
            {"law=formula\n[law]\nown=[where(seamless(dot(q,q)<0.4),0,-30),0]\n" BRIEFLY,
             4}, /* it even jumps */
            {"law=formula\nlinks=within-range\nrange=0.9\n[law]\npull=4*log(x/0.6)\nalign=exp(-z)\n"
             "own=-tanh(p)+sin(3*t)*[1,0]\ninput=sum(pull*dq+align*dp,linked)/mass+own\n" BRIEFLY,
             5}};

/* Agent 0 is at rest at the origin, but for `nudge` in one column. */
static void draw_agents(char *text, size_t size, uint64_t seed, int columns, const char *nudge)
{
    const int axes = columns / 2, nudged = (int)(random_bits(&seed) % (2 * (uint64_t)axes));
    size_t length = 0;
    for (int agent = 0; agent < 4; agent++)
        for (int column = 0; column < columns; column++) {
            const double corner = column < 2 ? 0.62 * (agent >> column & 1) : 0;
            const double value = column == 2 * axes ? 0.3 + agent
                                 : column < axes    ? corner + random_between(&seed, -0.06, 0.06)
                                                    : random_between(&seed, -1.2, 1.2);
            if (agent == 0 && column < 2 * axes)
                length += (size_t)vf_format(text + length, size - length, "%s",
                                            column == nudged ? nudge : "0");
            else
                length += (size_t)vf_format(text + length, size - length, "%.4f", value);
            length +=
                (size_t)vf_format(text + length, size - length, column + 1 < columns ? "," : "\n");
        }
}

static void assert_holds_nudged(const char *model, int columns, uint64_t seed)
{
    char agents[1000];
    draw_agents(agents, sizeof agents, seed, columns, "0");
    flock truth = flock_of(model, agents, NULL);
    draw_agents(agents, sizeof agents, seed, columns, "1e-28");
    flock told = flock_of(model, agents, NULL);
    ck_assert_msg(follows(&truth, &told), "%s", truth.certifier->doubt.why);
    ck_assert_double_lt(assert_encloses(&truth), 1e6);
    release(&truth);
    release(&told);
}

START_TEST(an_enclosure_holds_the_solution_of_twice_the_digits)
{
    const size_t law = (size_t)_i % (sizeof laws / sizeof *laws);
    assert_holds_nudged(laws[law].model, laws[law].columns, (uint64_t)_i);
}
END_TEST

#define BOXED(box)                                                                                 \
    "law=formula\nlinks=within-range\nrange=0.5\nbox=" box "\n[law]\npull=z-0.2\nalign=1\n"

START_TEST(so_does_one_in_a_box)
{
    assert_holds_nudged(_i % 2 ? BOXED("1.1 0 1.3") BRIEFLY : BOXED("1.1 1.2") BRIEFLY,
                        _i % 2 ? 6 : 4, (uint64_t)_i);
}
END_TEST

/* The box is 1, and the gap is within 0.01 of 2.495. */
START_TEST(no_image_is_taken_for_granted_at_half_a_box)
{
    flock truth =
        flock_of("law=formula\nlinks=within-range\nrange=0.4\nbox=1 1\n[law]\nalign=1\n" BRIEFLY,
                 "0,0,0,0\n2.495,0,1,0\n", NULL);
    const vf_problem *problem = truth.problem;
    vf_taylor_model *gap = vf_tm_new(1);
    arb_ptr state = _arb_vec_init(problem->size + 2), value = state + problem->size;
    _arb_vec_set(state, truth.certifier->centre, problem->size);
    for (int wide = 0; wide < 2; wide++) {
        mag_set_d(arb_radref(state + 2), wide ? 0.01 : 0.001);
        vf_condition_evaluate(value, value + 1,
                              &(vf_condition){VF_CONDITION_DISTANCE, problem->range, {0, 1}},
                              problem, NULL, state, state + 4, BITS);
        ck_assert_int_eq(vf_ball_sign(value + 1), wide ? VF_NO_SIGN : 1);
        vf_tm_set_ball(gap, state + 2);
        vf_wrap_model(gap, problem->box, BITS);
        ck_assert_int_eq(vf_tm_is_defined(gap), !wide);
    }
    _arb_vec_clear(state, problem->size + 2);
    vf_tm_free(gap, 1);
    release(&truth);
}
END_TEST

/* A lag is far below the other errors, so this one is enlarged. */
START_TEST(the_lag_of_an_irrational_moment_widens_the_radius)
{
    static const char model[] =
        "law=formula\nk=1e-27\n[law]\nown=where(t<0.125+k*sqrt(2),1,-1)*[1,0]\n" BRIEFLY;
    flock truth = flock_of(model, "0,0,0,0\n", NULL),
          told = flock_of(model, "0,0,0,0\n", "model.k=0");
    fmpq_set_si(truth.problem->moments, 1, 8);
    mag_set_d(truth.problem->lags, 1.5e-27);
    ck_assert_msg(follows(&truth, &told), "%s", truth.certifier->doubt.why);
    release(&truth);
    release(&told);
}
END_TEST

/* ---- Another law ---- */

/* A slow pair enters the range near t = 1, and is kicked hard. */
#define KICK "law=formula\nlinks=within-range\nrange=1\nk=50\n[law]\npull=k\n"
#define UNTIL "[time]\nduration=1.05\noutput_interval=0.35\n"
#define SAMPLED UNTIL "switching=sampled\nperiod=0.05\n"
#define CLOSING "0,0,0,0\n1.00103,0,-0.001,0\n"

static const struct {
    const char *what, *model, *told_agents, *told_setting;
    bool refused;
} lies[] = {
    {"a wrong constant", KICK UNTIL, CLOSING, "model.k=50.001", true},
    {"a constant that is nearly right", KICK UNTIL, CLOSING, "model.k=50.0000000000000000000000001",
     false},
    {"a missed switch", KICK UNTIL, CLOSING, "model.range=0.5", true},
    {"a spurious switch", KICK UNTIL, CLOSING, "model.range=1.0005", true},
    {"a late switch", KICK UNTIL, CLOSING, "model.range=0.999999999999", true},
    {"a switch that is barely late", KICK UNTIL, CLOSING,
     "model.range=0.99999999999999999999999999999", false},
    {"a switch that is barely early", KICK UNTIL, CLOSING,
     "model.range=1.00000000000000000000000000001", false},
    {"a start that moves the switch", KICK UNTIL, "1e-29,0,0,0\n1.00103,0,-0.001,0\n", NULL, false},
    {"a switch that is later than its window", KICK UNTIL, CLOSING,
     "model.range=0.9999999999999999999999999", true},
    {"a switch that is barely before a frame",
     "law=formula\nlinks=within-range\nrange=1.00000000000000000000000000001\n[law]\npull=50\n["
     "time]\nduration=1.04\noutput_interval=1.03\n",
     CLOSING, "model.range=1", false},
    {"a switch that a sample misses", KICK SAMPLED, CLOSING, "model.range=0.5", true},
    {"a switch between samples", KICK SAMPLED, CLOSING, "time.period=0.04", true},
    {"a spurious link that has no force",
     "law=formula\nlinks=within-range\nrange=1\n[law]\n"
     "align=0\nown=-0.001*p\n" UNTIL,
     CLOSING, "model.range=1.0005", true}};

START_TEST(a_lie_is_refused_or_widens_the_radius)
{
    flock truth = flock_of(lies[_i].model, CLOSING, NULL);
    flock told = flock_of(lies[_i].model, lies[_i].told_agents, lies[_i].told_setting);
    ck_assert_msg(follows(&truth, &told) != lies[_i].refused, "%s: %s", lies[_i].what,
                  truth.certifier->doubt.why);
    release(&truth);
    release(&told);
}
END_TEST

START_TEST(a_wrong_term_is_refused_or_widens_the_radius)
{
    const slong exponent = _i % 2 ? -40 : -85, order = _i / 2 * 3;
    flock truth = flock_of("law=disk\n" WALLS "[time]\nduration=0.005\noutput_interval=0.005\n",
                           "0,0,0,1\n0.5,0,1,0\n", NULL);
    step(truth.solver);
    ck_assert(truth.solver->status.ended);
    vf_claim claim;
    arb_t fault;
    vf_claim_init(&claim, truth.problem);
    vf_claim_read(&claim, truth.problem, truth.solver, true);
    arb_init(fault);
    arf_set_si_2exp_si(arb_midref(fault), 1, exponent);
    arb_add(claim.velocities->terms + order, claim.velocities->terms + order, fault, BITS);
    vf_tm_seal(claim.velocities);
    const bool followed = vf_certifier_follow(truth.certifier, &claim);
    ck_assert_msg(followed == (exponent == -85), "%s", truth.certifier->doubt.why);
    if (exponent == -85)
        assert_encloses(&truth);
    vf_claim_clear(&claim, truth.problem);
    release(&truth);
}
END_TEST

/* ---- Straight lines, in one piece ---- */

/* It is told that the agents of `told` keep their velocities to the end. */
static bool follows_lines(flock *truth, const char *model, const char *told_agents)
{
    flock told = flock_of(model, told_agents, NULL);
    const int half = told.problem->size / 2;
    vf_claim claim;
    vf_claim_init(&claim, truth->problem);
    fmpq_set(claim.end, truth->problem->duration);
    _arb_vec_set(claim.positions, told.certifier->centre, half);
    for (int c = 0; c < half; c++)
        vf_tm_set_ball(claim.velocities + c, told.certifier->centre + half + c);
    const bool followed = vf_certifier_follow(truth->certifier, &claim);
    vf_claim_clear(&claim, truth->problem);
    release(&told);
    return followed;
}

#define OWN(term, duration)                                                                        \
    "law=formula\n[law]\nown=" term "\n[time]\nduration=" duration "\n"                            \
    "output_interval=" duration "\n"

/* Each is told that nothing moves, and each needs one term of the bound to hold the truth. */
static const struct {
    const char *model, *agents, *told;
} errors[] = {
    {OWN("16*q", "1.9"), "1e-28,0,0,0\n", "0,0,0,0\n"},          /* growth by position */
    {OWN("7*p", "1"), "0,0,1e-28,0\n", "0,0,0,0\n"},             /* growth by velocity */
    {OWN("-4096*q", "0.02"), "1e-28,0,0,0\n", "0,0,0,0\n"},      /* sigma above 1 */
    {OWN("0*p", "1000"), "0,0,1e-28,0\n", "0,0,0,0\n"},          /* sigma below 1 */
    {OWN("[1e-28,0]", "1"), "0,0,0,0\n", "0,0,0,0\n"},           /* the defect */
    {OWN("16*q", "9"), "1e-30,0,0,0\n", "0,0,0,0\n"},            /* a piece that must be halved */
    {OWN("[1e-28*sin(t)^40,0]", "2"), "0,0,0,0\n", "0,0,0,0\n"}, /* a force of high order */
    {"law=formula\n[law]\ninput=sum(-0.001*(x-1)*dq)/mass\n[time]\nduration=5\noutput_interval=5\n",
     "1e-28,0,0,0,0.001\n1,0,0,0,1\n", "0,0,0,0,0.001\n1,0,0,0,1\n"} /* a gain */};

START_TEST(an_error_that_grows_is_held)
{
    flock truth = flock_of(errors[_i].model, errors[_i].agents, NULL);
    ck_assert_msg(follows_lines(&truth, errors[_i].model, errors[_i].told), "%s",
                  truth.certifier->doubt.why);
    while (!truth.solver->status.ended)
        step(truth.solver);
    const double error = mag_get_d(truth.certifier->state_radius) / assert_encloses(&truth);
    ck_assert_double_le(error, mag_get_d(truth.certifier->sweep.margin));
    release(&truth);
}
END_TEST

#define FREE "law=formula\nlinks=within-range\nrange=1\nshell=0.25\n[law]\nalign=1\n"
#define ONE_UNIT "[time]\nduration=1\noutput_interval=1\n"
#define TENTHS ONE_UNIT "switching=sampled\nperiod=0.1\n"

static const struct {
    const char *what, *model, *agents, *told;
    bool refused;
} passes[] = {
    {"a brief entry", FREE ONE_UNIT, "0,0,0,0\n-1,0.99999999999999999999,3,0\n", NULL, true},
    {"a graze", FREE ONE_UNIT, "0,0,0,0\n-1,1,3,0\n", NULL, true},
    {"a near miss", FREE ONE_UNIT, "0,0,0,0\n-1,1.00000000000000000001,3,0\n", NULL, false},
    {"an entry between samples", FREE TENTHS, "0,0,0,0\n-1,0.9999,3,0\n", NULL, false},
    {"an entry at a sample", FREE TENTHS, "0,0,0,0\n-0.9,0.9999,3,0\n", NULL, true},
    {"a tie at a sample", FREE TENTHS, "0,0,0,0\n-0.9,1,3,0\n", NULL, true},
    {"an entry within the error", FREE TENTHS,
     "0,1e-28,0,0\n-0.9,1.00000000000000000000000000001,3,0\n",
     "0,0,0,0\n-0.9,1.00000000000000000000000000001,3,0\n", true},
    {"an entry that binary64 cannot see",
     "law=formula\nlinks=within-range\nrange=0.999995\n[law]\nalign=1\n" ONE_UNIT,
     "0,1000000000000.00005,0,0\n-1,1000000000001.00004,3,0\n", NULL, true},
    {"a seam that is crossed", OWN("[where(seamless(q.x<0.5),0,1e-30*(q.x-0.5)^2),0]", "1"),
     "0,0,1,0\n", NULL, true},
    {"a jump nearby", OWN("[where(seamless(p.x<1e-30),0,1),0]", "1"), "0,0,0,0\n", NULL, true},
    {"a change of formula", OWN("where(t<0.5,0,1)*[1,0]", "1"), "0,0,0,0\n", NULL, true},
    {"a force that is undefined nearby", OWN("[1e-30*1e-10*log(q.x+1e-30),0]", "1"), "0,0,0,0\n",
     NULL, true}};

START_TEST(nothing_is_stepped_over)
{
    flock truth = flock_of(passes[_i].model, passes[_i].agents, NULL);
    const char *told = passes[_i].told ? passes[_i].told : passes[_i].agents;
    ck_assert_msg(follows_lines(&truth, passes[_i].model, told) != passes[_i].refused, "%s: %s",
                  passes[_i].what, truth.certifier->doubt.why);
    release(&truth);
}
END_TEST

/* The pair is nearest halfway, 0.1 inside the range, and outside it at both ends. */
START_TEST(a_sign_covers_the_whole_stretch_and_margin)
{
    static const char model[] =
        "law=formula\nlinks=within-range\nrange=1\n[law]\nalign=1\n" ONE_UNIT
        "switching=sampled\nperiod=1\n";
    static const char agents[] = "0,0,0,0\n-1,0.9,2,0\n";
    flock truth = flock_of(model, agents, NULL);
    ck_assert(follows_lines(&truth, model, agents));
    vf_sweep *sweep = &truth.certifier->sweep;
    arb_t tau;
    arb_init(tau);
    arb_set_d(tau, 0.5);
    mag_set_d(arb_radref(tau), _i == 1 ? 0.5 : 0);
    mag_set_d(sweep->margin, _i == 2 ? 0.06 : 0);
    vf_sweep_look_at(sweep, tau);
    ck_assert_int_eq(vf_view_distance(&sweep->view, 0, 1, truth.problem->range),
                     _i ? VF_NO_SIGN : -1);
    release(&truth);
}
END_TEST

/* ---- The Jacobian and the transition matrix ---- */

/* Each slope holds a difference quotient at the far corner of the tube, where the agents have moved apart. */
START_TEST(the_slopes_hold_throughout_the_tube)
{
    flock truth =
        flock_of("law=formula\n[law]\npull=z\nalign=1+z\n" ONE_UNIT, "0,0,0,0\n1,2,3,4\n", NULL);
    const vf_truncation kept = {1, BITS};
    const int axis = _i % 2, input = _i / 2, column = input / 2 * 4 + 2 + input % 2;
    vf_path *path = &truth.certifier->path;
    vf_share share[2];
    ck_assert_int_eq(
        vf_shares_of_pair(truth.certifier->shares, 0, 1, truth.certifier->relations[1], share), 1);
    arb_ptr slope = _arb_vec_init(3), forces = slope + 1, state = truth.certifier->centre;
    mag_t tube;
    mag_init(tube);
    for (int round = 0; round < 3; round++) {
        for (int c = 0; c < 8; c++) {
            const double apart = round ? (c / 2 % 2 ? 0x1p-10 : -0x1p-10) : 0;
            arb_set_d(path->state[c].terms, apart - (round == 2 && c == column ? 0x1p-40 : 0));
            arb_add(path->state[c].terms, path->state[c].terms, state + c, BITS);
            vf_tm_seal(path->state + c);
        }
        mag_set_ui_2exp_si(tube, round == 0, -10);
        vf_ball_program *program = round ? share->force : share->slopes;
        ck_assert(vf_share_run(truth.problem, share, program, path, tube, kept));
        vf_ball_program_ball(slope + round, program, round ? axis : 2 * input + axis);
    }
    arb_sub(forces, forces, forces + 1, BITS);
    arb_mul_2exp_si(forces, forces, 40);
    ck_assert(arb_contains(slope, forces));
    _arb_vec_clear(slope, 3);
    release(&truth);
}
END_TEST

/* Under q'' = -k q, with k anywhere that the tube allows, it is known in closed form. */
START_TEST(the_transition_matrix_is_within_its_miss)
{
    const double length = 1.5 / (1 + _i), tube_radius = _i ? 0 : 1e-4, k = 4 + 6 * tube_radius;
    flock truth = flock_of(OWN("-4*q-3*q*q", "1.5"), "0,0,0,0\n", NULL);
    vf_certifier *self = truth.certifier;
    int count;
    mag_t tube;
    mag_init(tube);
    mag_set_d(tube, tube_radius);
    const vf_share *shares = vf_shares_of_flock(self->shares, self->relations, &count);
    const vf_linearisation linear =
        vf_error_flow_linearise(self->flow, shares, count, &self->path, tube, length);
    const double miss = vf_error_flow_integrate(self->flow, &self->error);
    const double omega = sqrt(k), sigma = ldexp(1, (int)linear.log_sigma);
    const double *map = self->error.map;
    ck_assert_double_le(fabs(map[0] - cos(omega * length)), miss);
    ck_assert_double_le(fabs(map[2] - sigma / omega * sin(omega * length)), miss);
    ck_assert_double_lt(miss, _i ? 1e-8 : 1);
    release(&truth);
}
END_TEST

#define ADD_ROWS(test, rows) tcase_add_loop_test(tests, test, 0, sizeof(rows) / sizeof *(rows))

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_enclosure_holds_the_solution_of_twice_the_digits, 0, 16);
    tcase_add_loop_test(tests, so_does_one_in_a_box, 0, 4);
    tcase_add_test(tests, no_image_is_taken_for_granted_at_half_a_box);
    tcase_add_test(tests, the_lag_of_an_irrational_moment_widens_the_radius);
    ADD_ROWS(a_lie_is_refused_or_widens_the_radius, lies);
    tcase_add_loop_test(tests, a_wrong_term_is_refused_or_widens_the_radius, 0, 8);
    ADD_ROWS(an_error_that_grows_is_held, errors);
    ADD_ROWS(nothing_is_stepped_over, passes);
    tcase_add_loop_test(tests, a_sign_covers_the_whole_stretch_and_margin, 0, 3);
    tcase_add_loop_test(tests, the_slopes_hold_throughout_the_tube, 0, 8);
    tcase_add_loop_test(tests, the_transition_matrix_is_within_its_miss, 0, 6);
}
