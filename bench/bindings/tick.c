/* The ticks of compare.py, through the C interface. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <svfast.h>
#include <time.h>

#define AT "\"at\": {\"mu\": -0.2, \"phi\": 0.975, \"sigma\": 0.22, \"rho\": -0.7}"

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (1e-9 * (double)now.tv_nsec);
}

int main(void) {
    svfast_handle simulation = 0, data = 0, filter = 0;
    svfast_matrix days = {NULL, 0, 0, NULL};
    svfast_risk_measure risk;
    char task[32];
    int failed = svfast_simulate("{\"length\": 5030, " AT "}", &simulation) || svfast_table(simulation, "returns", 0, &days)
        || svfast_data(NULL, 0, 1, &data) || svfast_filter(data, "{" AT "}", NULL, NULL, &filter);
    while (!failed && fgets(task, sizeof task, stdin)) {
        double started = seconds();
        for (size_t day = 0; day < days.rows && !failed; day++) {
            failed = svfast_update(filter, &days.values[day * days.columns], 1, NULL)
                || svfast_risk(filter, NULL, 0, 0.01, SVFAST_LONG, &risk);
        }

        printf("%.9f\n", seconds() - started);
        fflush(stdout);
    }

    if (failed) {
        fprintf(stderr, "error: %s\n", svfast_last_error());
        return 1;
    }

    return 0;
}
