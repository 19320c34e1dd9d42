/* What only a C caller can do: bad pointers, stale handles, raw JSON, callbacks, threads and fork. */
#define _GNU_SOURCE
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <svfast.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) EXPECT((call) == SVFAST_OK)
#define FAILS(call, status, words) EXPECT((call) == (status) && strstr(svfast_last_error(), words))
#define AT "\"at\": {\"mu\": 0, \"phi\": 0.97, \"sigma\": 0.2, \"rho\": -0.5}"

enum { DAYS = 500 };

static const char quick[] = "{\"sampler\": \"guided\", \"ess\": 200}";
static double returns[DAYS];

static void expect(int holds, const char *text, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nlast error: %s\n", line, text, svfast_last_error());
        exit(1);
    }
}

static svfast_handle simulated_data(void) {
    svfast_handle simulation = 0, data = 0;
    svfast_matrix table;
    OK(svfast_simulate("{\"length\": 500, " AT "}", &simulation));
    OK(svfast_table(simulation, "returns", 0, &table));
    EXPECT(table.rows == DAYS && strcmp(table.names, "[\"return\",\"h\"]") == 0);
    for (size_t day = 0; day < DAYS; day++) {
        returns[day] = table.values[day * table.columns];
    }

    OK(svfast_data(returns, DAYS, 1, &data));
    return data;
}

static void bad_arguments_are_refused(svfast_handle data) {
    svfast_handle out = 0;
    FAILS(svfast_data(NULL, 5, 1, &out), SVFAST_BAD_ARGUMENT, "NULL");
    FAILS(svfast_data(returns, 5, 0, &out), SVFAST_BAD_ARGUMENT, "0 columns");
    FAILS(svfast_data(returns, (size_t)-1, (size_t)-1, &out), SVFAST_BAD_ARGUMENT, "two billion");
    FAILS(svfast_data(returns, 5, 1, NULL), SVFAST_BAD_ARGUMENT, "NULL");
    FAILS(svfast_data_set(data, NULL, returns, DAYS, 1), SVFAST_BAD_ARGUMENT, "NULL");
    FAILS(svfast_data_set(data, "dates", returns, 3, 1), SVFAST_BAD_ARGUMENT, "500 rows");
    FAILS(svfast_fit(data, "{\"ess\": ", NULL, NULL, &out), SVFAST_BAD_ARGUMENT, "not a JSON object");
    FAILS(svfast_fit(data, "[1]", NULL, NULL, &out), SVFAST_BAD_ARGUMENT, "not a JSON object");
    FAILS(svfast_fit(data, "{\"ess\": 1, \"ess\": 2}", NULL, NULL, &out), SVFAST_BAD_ARGUMENT, "not a JSON object");
    FAILS(svfast_fit(data, "{\"model\": \"\xff\"}", NULL, NULL, &out), SVFAST_BAD_ARGUMENT, "no model");
    FAILS(svfast_fit(data, "{\"ess\": 1e99}", NULL, NULL, &out), SVFAST_BAD_ARGUMENT, "whole number");
    FAILS(svfast_load(NULL, &out), SVFAST_BAD_ARGUMENT, "NULL");
    FAILS(svfast_load("no such file", &out), SVFAST_BAD_FILE, "does not exist");
    EXPECT(out == 0);
}

static void handles_are_checked(svfast_handle data) {
    svfast_handle fit = 0, filter = 0;
    const char *json = NULL;
    double value = 0;
    OK(svfast_fit(data, quick, NULL, NULL, &fit));
    OK(svfast_filter(fit, NULL, NULL, NULL, &filter));
    FAILS(svfast_update(fit, returns, 1, NULL), SVFAST_BAD_HANDLE, "give a filter");
    FAILS(svfast_json(data, &json), SVFAST_BAD_HANDLE, "another kind");
    OK(svfast_close(fit));
    FAILS(svfast_close(fit), SVFAST_BAD_HANDLE, "closed");
    FAILS(svfast_json(fit, &json), SVFAST_BAD_HANDLE, "closed");
    FAILS(svfast_json(-7, &json), SVFAST_BAD_HANDLE, "closed");
    FAILS(svfast_update(filter, NULL, 1, NULL), SVFAST_BAD_ARGUMENT, "NULL");
    FAILS(svfast_update(filter, returns, (size_t)-1, NULL), SVFAST_BAD_ARGUMENT, "count");
    FAILS(svfast_update(filter, &(double){INFINITY}, 1, NULL), SVFAST_BAD_DATA, "return");
    FAILS(svfast_risk(filter, NULL, 0, 0.01, (svfast_side)5, &(svfast_risk_measure){0, 0}), SVFAST_BAD_ARGUMENT, "side");
    OK(svfast_volatility(filter, NULL, 0, &value));
    EXPECT(value > 0.1 && value < 10);
}

static long peak_kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

/* The collector lets megabytes of garbage gather, so even the smallest object in each of these ticks would show. */
static void ticks_allocate_nothing(svfast_handle data) {
    svfast_handle filter = 0;
    svfast_risk_measure risk;
    double value = 0;
    long before = 0;
    OK(svfast_filter(data, "{" AT "}", NULL, NULL, &filter));
    for (int tick = 0; tick < 200000; tick++) {
        before = tick == 1000 ? peak_kilobytes() : before;
        OK(svfast_update(filter, &returns[tick % DAYS], 1, &value));
        OK(svfast_volatility(filter, NULL, 0, &value));
        OK(svfast_risk(filter, NULL, 0, 0.01, SVFAST_SHORT, &risk));
    }

    EXPECT(peak_kilobytes() - before < 500);
}

struct watcher {
    pthread_t thread;
    int calls;
};

static int stop_at_third_call(void *context, double fraction) {
    struct watcher *watcher = context;
    EXPECT(pthread_equal(watcher->thread, pthread_self()) && fraction >= 0 && fraction <= 1);
    return ++watcher->calls == 3;
}

static void progress_comes_on_this_thread_and_cancels(svfast_handle data) {
    struct watcher watcher = {pthread_self(), 0};
    svfast_handle fit = 0;
    FAILS(svfast_fit(data, "{\"draws\": 1000, \"thin\": 1000}", stop_at_third_call, &watcher, &fit), SVFAST_CANCELLED, "cancelled");
    EXPECT(watcher.calls == 3 && fit == 0);
}

static void *fit_as_json(void *context) {
    svfast_handle fit = 0;
    const char *json = NULL;
    EXPECT(strcmp(svfast_last_error(), "") == 0);
    OK(svfast_fit(*(svfast_handle *)context, quick, NULL, NULL, &fit));
    OK(svfast_json(fit, &json));
    return strdup(json);
}

static void threads_get_the_same_fit_and_their_own_errors(svfast_handle data) {
    pthread_t threads[2];
    void *answers[2];
    for (int i = 0; i < 2; i++) {
        EXPECT(pthread_create(&threads[i], NULL, fit_as_json, &data) == 0);
    }

    for (int i = 0; i < 2; i++) {
        EXPECT(pthread_join(threads[i], &answers[i]) == 0);
    }

    EXPECT(strcmp(answers[0], answers[1]) == 0 && strstr(answers[0], "\"converged\":true"));
    free(answers[0]);
    free(answers[1]);
}

static int first_call_in_a_child(void) {
    int status = 0;
    if (fork() == 0) {
        svfast_handle data = 0;
        _exit((int)svfast_data(returns, DAYS, 1, &data));
    }

    wait(&status);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int main(void) {
    EXPECT(first_call_in_a_child() == SVFAST_OK);
    svfast_handle data = simulated_data();
    EXPECT(first_call_in_a_child() == SVFAST_UNAVAILABLE);
    ticks_allocate_nothing(data);
    bad_arguments_are_refused(data);
    handles_are_checked(data);
    progress_comes_on_this_thread_and_cancels(data);
    threads_get_the_same_fit_and_their_own_errors(data);
    printf("The C interface passed on %s.\n", svfast_instruction_set());
    return 0;
}
