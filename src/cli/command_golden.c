#include "cli/command.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DIGITS = 30, LONGEST_COUNT = 9 };

static vf_status run(const cli_arguments *arguments, vf_error *error)
{
    const char *folder = cli_value(arguments, "output"), *digits = cli_value(arguments, "digits");
    if (arguments->operand_count != 1 || !folder)
        return cli_misuse(arguments, error, "golden needs one SCENARIO and -o DIR");
    if (digits &&
        (!*digits || digits[strspn(digits, "0123456789")] || strlen(digits) > LONGEST_COUNT))
        return cli_misuse(arguments, error,
                          "--digits takes a whole number from 1 to 1000, not '%s'", digits);
    vf_scenario *scenario;
    vf_status status = cli_load_scenario(arguments, arguments->operands[0], &scenario, error);
    if (status != VF_OK)
        return status;
    char *account;
    cli_progress_begin();
    status = vf_golden(scenario, digits ? (int)strtol(digits, NULL, 10) : DEFAULT_DIGITS, folder,
                       cli_progress, NULL, &account, error);
    cli_progress_end();
    if (account)
        fputs(account, stdout);
    vf_free(account);
    vf_scenario_free(scenario);
    return status;
}

const cli_command cli_golden = {
    .name = "golden",
    .purpose = "solve a scenario to many confirmed digits, as reference data",
    .help = "Usage: veriflock golden SCENARIO -o DIR [--digits 30] [--set section.key=value]...\n\n"
            "Solves a scenario at two precisions, and raises both until states and events agree.\n"
            "SCENARIO is an INI file, or a name from `veriflock scenarios`. After a kill or an\n"
            "interruption, the same command resumes.\n\n"
            "  -o, --output DIR   where to write trajectory.csv, events.csv and summary.json\n"
            "  --digits N         digits to confirm and print, from 1 to 1000: absolute below 1,\n"
            "                     relative above\n"
            "  --set KEY=VALUE    change a key of the scenario; an empty value removes it\n\n"
            "Example:\n"
            "  veriflock golden switch-flip -o out --digits 50\n",
    .options = {{"output", 'o', true}, {"digits", 0, true}, {"set", 0, true}},
    .run = run};
