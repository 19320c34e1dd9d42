/* libsvfast. On first use it loads the build of the engine that suits the processor, from its own folder, and then forwards every call. */
#define _GNU_SOURCE
#include "svfast.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONG_CALL (svfast_handle source, const char *options, svfast_progress progress, void *context, svfast_handle *out)
#define LONG_ARGUMENTS (source, options, progress, context, out)

/* Each function of the engine: its name, its parameters and their names. */
#define FUNCTIONS(X) \
    X(data, (const double *returns, size_t days, size_t series, svfast_handle *out), (returns, days, series, out)) \
    X(data_set, (svfast_handle data, const char *name, const double *values, size_t rows, size_t columns), \
      (data, name, values, rows, columns)) \
    X(fit, LONG_CALL, LONG_ARGUMENTS) \
    X(batch, LONG_CALL, LONG_ARGUMENTS) \
    X(compare, LONG_CALL, LONG_ARGUMENTS) \
    X(backtest, LONG_CALL, LONG_ARGUMENTS) \
    X(forecast, LONG_CALL, LONG_ARGUMENTS) \
    X(filter, LONG_CALL, LONG_ARGUMENTS) \
    X(simulate, (const char *options, svfast_handle *out), (options, out)) \
    X(batch_fit, (svfast_handle batch, size_t index, svfast_handle *out), (batch, index, out)) \
    X(update, (svfast_handle filter, const double *values, size_t count, double *out), (filter, values, count, out)) \
    X(volatility, (svfast_handle filter, const double *weights, size_t count, double *out), (filter, weights, count, out)) \
    X(risk, (svfast_handle filter, const double *weights, size_t count, double level, svfast_side side, svfast_risk_measure *out), \
      (filter, weights, count, level, side, out)) \
    X(json, (svfast_handle handle, const char **out), (handle, out)) \
    X(table, (svfast_handle handle, const char *name, size_t index, svfast_matrix *out), (handle, name, index, out)) \
    X(save, (svfast_handle handle, const char *path), (handle, path)) \
    X(load, (const char *path, svfast_handle *out), (path, out)) \
    X(clone, (svfast_handle filter, svfast_handle *out), (filter, out)) \
    X(close, (svfast_handle handle), (handle))

static struct {
#define DECLARE(name, parameters, arguments) svfast_status (*name) parameters;
    FUNCTIONS(DECLARE)
    const char *(*last_error)(void);
} engine;

static pthread_once_t once = PTHREAD_ONCE_INIT;
static _Thread_local const char *last_error = "";

/* This library's folder. It is found as the library is loaded, since a relative path would not survive a change of directory. */
static char folder[PATH_MAX];

/* Why the engine cannot be used; empty if it can. */
static char refusal[PATH_MAX + 256];

__attribute__((constructor)) static void find_folder(void) {
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
    }
}

/* The runtime's threads do not survive a fork, and a child that waited for one would hang. */
static void refuse_in_child(void) {
    snprintf(refusal, sizeof refusal, "%s",
             "SvFast was already running when this process was forked. Start workers afresh (\"spawn\" in Python, a socket cluster in R), "
             "fork before the first call, or use a batch, which runs on every core.");
}

/* The index in `names` of the widest build that this processor can run. */
static int widest(void) {
#if defined(__x86_64__)
    __builtin_cpu_init();
    return __builtin_cpu_supports("x86-64-v4") ? 2 : __builtin_cpu_supports("x86-64-v3") ? 1 : 0;
#else
    return 0;
#endif
}

const char *svfast_instruction_set(void) {
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    const char *most = getenv("SVFAST_INSTRUCTION_SET");
    int chosen = widest();
    for (int i = 0; most && i < chosen; i++) {
        chosen = strcmp(most, names[i]) == 0 ? i : chosen;
    }

    return names[chosen];
}

static void refuse_to_load(void) {
    snprintf(refusal, sizeof refusal, "The engine cannot be loaded (%s); keep the files of one build of SvFast in one folder.", dlerror());
}

static void *find(void *library, const char *name) {
    void *function = dlsym(library, name);
    if (!function) {
        refuse_to_load();
    }

    return function;
}

static void load(void) {
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/libsvfast-%s.so", folder, svfast_instruction_set());
    pthread_atfork(NULL, NULL, refuse_in_child);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) {
        refuse_to_load();
        return;
    }

#define FIND(name, parameters, arguments) *(void **)&engine.name = find(library, "svfast_engine_" #name);
    FUNCTIONS(FIND)
    FIND(last_error, , )
}

static int is_unavailable(void) {
    pthread_once(&once, load);
    if (refusal[0]) {
        last_error = refusal;
    }

    return refusal[0];
}

static svfast_status noted(svfast_status status) {
    if (status != SVFAST_OK) {
        last_error = engine.last_error();
    }

    return status;
}

#define FORWARD(name, parameters, arguments) \
    svfast_status svfast_##name parameters { return is_unavailable() ? SVFAST_UNAVAILABLE : noted(engine.name arguments); }
FUNCTIONS(FORWARD)

const char *svfast_version(void) { return SVFAST_VERSION; }

const char *svfast_last_error(void) { return last_error; }
