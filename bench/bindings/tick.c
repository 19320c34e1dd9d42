/* Times the tick of BindingBaseline.cs, through the C interface. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <svfast.h>
#include <time.h>

#define AT "\"at\": {\"mu\": -0.2, \"phi\": 0.975, \"sigma\": 0.22, \"rho\": -0.7}"

enum { ROUNDS = 100 };

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (1e6 * (double)now.tv_sec) + (1e-3 * (double)now.tv_nsec);
}

int main(void) {
    svfast_handle simulation = 0, data = 0, filter = 0;
    svfast_matrix days = {NULL, 0, 0, NULL};
    svfast_risk_measure risk;
    double fastest = 0;
    int failed = svfast_simulate("{\"length\": 5030, " AT "}", &simulation) || svfast_table(simulation, "returns", 0, &days)
        || svfast_data(NULL, 0, 1, &data) || svfast_filter(data, "{" AT "}", NULL, NULL, &filter);
    for (int round = 0; round < ROUNDS && !failed; round++) {
        double started = microseconds();
        for (size_t day = 0; day < days.rows && !failed; day++) {
            failed = svfast_update(filter, &days.values[day * days.columns], 1, NULL)
                || svfast_risk(filter, NULL, 0, 0.01, SVFAST_LONG, &risk);
        }

        double each = (microseconds() - started) / (double)days.rows;
        fastest = round == 0 || each < fastest ? each : fastest;
    }

    if (failed) {
        fprintf(stderr, "error: %s\n", svfast_last_error());
        return 1;
    }

    printf("C tick: %.3f µs\n", fastest);
    return 0;
}
