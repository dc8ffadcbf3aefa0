#include "cli/command.h"

#include <stdio.h>

static vf_status run(const cli_arguments *arguments, vf_error *error)
{
    const char *folder = cli_value(arguments, "output");
    if (arguments->operand_count != 1 || !folder)
        return cli_misuse(arguments, error, "run needs one SCENARIO and -o DIR");
    vf_scenario *scenario;
    vf_status status = cli_load_scenario(arguments, arguments->operands[0], &scenario, error);
    if (status != VF_OK)
        return status;
    char *account;
    cli_progress_begin();
    status = vf_run(scenario, folder, cli_progress, NULL, &account, error);
    cli_progress_end();
    if (account)
        fputs(account, stdout);
    vf_free(account);
    vf_scenario_free(scenario);
    return status;
}

const cli_command cli_run = {
    .name = "run",
    .purpose = "simulate a scenario and check its invariants",
    .help =
        "Usage: veriflock run SCENARIO -o DIR [--set section.key=value]...\n\n"
        "Simulates a scenario in binary64, checking its invariants after every step and switch.\n"
        "SCENARIO is an INI file, or a name from `veriflock scenarios`.\n\n"
        "  -o, --output DIR   where to write trajectory.csv, events.csv, measures.csv and\n"
        "                     summary.json\n"
        "  --set KEY=VALUE    change a key of the scenario; an empty value removes it\n\n"
        "Example:\n"
        "  veriflock run he-random -o out --set agents.seed=7 --set time.duration=30\n",
    .options = {{"output", 'o', true}, {"set", 0, true}},
    .run = run};
