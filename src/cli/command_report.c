#include "cli/command.h"

#include <stdio.h>
#include <sys/stat.h>

static vf_status run(const cli_arguments *arguments, vf_error *error)
{
    const char *page = cli_value(arguments, "output");
    if (!arguments->operand_count || !page)
        return cli_misuse(arguments, error, "report needs one DIR or more, and -o FILE.html");
    vf_status status = vf_report(arguments->operands, arguments->operand_count, page, error);
    struct stat about;
    if (status == VF_OK && lstat(page, &about) == 0 && S_ISREG(about.st_mode))
        printf("wrote %s (%.1f MB)\n", page, (double)about.st_size / 1e6);
    return status;
}

const cli_command cli_report = {
    .name = "report",
    .purpose = "draw result folders as one HTML page",
    .help = "Usage: veriflock report DIR... -o FILE.html\n\n"
            "Writes one self-contained page from folders that run, golden or `audit -o` wrote:\n"
            "the verdicts, a player, and figures that save as SVG. Several folders stand side by\n"
            "side. The exit status is 0 once the page is written, whatever the verdicts.\n\n"
            "  -o, --output FILE   the page\n\n"
            "Example:\n"
            "  veriflock run he-random -o out\n"
            "  veriflock report out -o out.html\n",
    .options = {{"output", 'o', true}},
    .run = run};
