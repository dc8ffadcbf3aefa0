#include "cli/bundle.h"
#include "cli/command.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A bundled scenario starts with a comment that describes it. */
static void describe(const char *name)
{
    char path[PATH_MAX], line[256] = "";
    FILE *file = cli_find_bundled(name, path) ? fopen(path, "r") : NULL;
    if (!file)
        return;
    bool described = fgets(line, sizeof line, file) && line[0] == '#';
    fclose(file);
    line[strcspn(line, "\n")] = '\0';
    printf("%-30s %s\n", name, described ? line + strspn(line, "# ") : "");
}

static vf_status run(const cli_arguments *arguments, vf_error *error)
{
    char folder[PATH_MAX];
    if (arguments->operand_count)
        return cli_misuse(arguments, error, "scenarios takes no operand");
    struct dirent **entries;
    int count = cli_find_bundle(folder) ? scandir(folder, &entries, NULL, alphasort) : -1;
    if (count < 0)
        return cli_misuse(
            arguments, error,
            "there is no ../share/veriflock/golden beside the command; install it again");
    for (int k = 0; k < count; k++) {
        if (!cli_value(arguments, "folder"))
            describe(entries[k]->d_name);
        free(entries[k]);
    }
    free(entries);
    if (cli_value(arguments, "folder"))
        puts(folder);
    return VF_OK;
}

const cli_command cli_scenarios = {
    .name = "scenarios",
    .purpose = "list the bundled scenarios",
    .help = "Usage: veriflock scenarios [--folder]\n\n"
            "Lists the scenarios that run, golden and audit accept by name.\n\n"
            "  --folder   print only the folder that holds them and their golden data\n\n"
            "Example:\n"
            "  head \"$(veriflock scenarios --folder)/he-circle/trajectory.csv\"\n",
    .options = {{"folder", 0, false}},
    .run = run};
