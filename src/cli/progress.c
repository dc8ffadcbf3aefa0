#include "cli/command.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;
static bool on_terminal, shown;
static double last_shown;

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

void cli_progress_begin(void)
{
    const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t k = 0; k < sizeof signals / sizeof *signals; k++) {
        struct sigaction before, action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
        bool under_nohup = signals[k] == SIGHUP && sigaction(SIGHUP, NULL, &before) == 0 &&
                           before.sa_handler == SIG_IGN;
        if (!under_nohup)
            sigaction(signals[k], &action, NULL);
    }
    on_terminal = isatty(STDERR_FILENO);
    last_shown = seconds();
}

bool cli_progress(void *context, double time, double duration)
{
    (void)context;
    if (on_terminal && seconds() - last_shown > 0.25) {
        fprintf(stderr, "\rt = %.4g of %g\033[K", time, duration);
        last_shown = seconds();
        shown = true;
    }
    return !interrupted;
}

void cli_progress_end(void)
{
    if (shown)
        fputs("\r\033[K", stderr);
}
