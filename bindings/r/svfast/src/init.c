/* The calls of svfast.h for .Call. The R code has already checked and converted every argument. */
#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <string.h>
#include <svfast.h>

typedef svfast_status (*long_call)(svfast_handle, const char *, svfast_progress, void *, svfast_handle *);

static SEXP utf8(const char *text) { return Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8)); }

static const char *text_of(SEXP string) { return Rf_translateCharUTF8(STRING_ELT(string, 0)); }

/* Raises a failure as an R condition. The engine has returned by now, so the jump passes over none of its frames. */
static void check(svfast_status status) {
    if (status != SVFAST_OK) {
        SEXP message = PROTECT(utf8(svfast_last_error()));
        SEXP call = PROTECT(Rf_lang3(Rf_install("raise"), PROTECT(Rf_ScalarInteger((int)status)), message));
        Rf_eval(call, PROTECT(R_FindNamespace(PROTECT(Rf_mkString("svfast")))));
        UNPROTECT(5);
    }
}

/* A handle is kept as an external pointer's address, which R clears when it saves one. The engine refuses zero. */
static svfast_handle handle_of(SEXP pointer) { return TYPEOF(pointer) == EXTPTRSXP ? (intptr_t)R_ExternalPtrAddr(pointer) : 0; }

static void finalise(SEXP pointer) {
    if (handle_of(pointer)) {
        svfast_close(handle_of(pointer));
        R_ClearExternalPtr(pointer);
    }
}

static SEXP own(svfast_status status, const svfast_handle *handle) {
    check(status);
    SEXP pointer = PROTECT(R_MakeExternalPtr((void *)(intptr_t)*handle, R_NilValue, R_NilValue));
    R_RegisterCFinalizerEx(pointer, finalise, FALSE);
    UNPROTECT(1);
    return pointer;
}

struct poll {
    SEXP function;
    double fraction;
    int cancels;
};

static void poll_r(void *context) {
    struct poll *poll = context;
    R_CheckUserInterrupt();
    SEXP call = PROTECT(Rf_lang2(poll->function, PROTECT(Rf_ScalarReal(poll->fraction))));
    poll->cancels = Rf_asLogical(Rf_eval(call, R_GlobalEnv));
    UNPROTECT(2);
}

/* An interrupt would jump over the engine's frames, so it is stopped here and becomes a cancellation. */
static int report(void *context, double fraction) {
    struct poll poll = {context, fraction, 0};
    return !R_ToplevelExec(poll_r, &poll) || poll.cancels;
}

/* Returns NULL if the call was cancelled. */
static SEXP run(SEXP operation, SEXP source, SEXP options, SEXP poll) {
    static const struct {
        const char *name;
        long_call call;
    } calls[] = {{"fit", svfast_fit},           {"batch", svfast_batch},       {"compare", svfast_compare},
                 {"backtest", svfast_backtest}, {"forecast", svfast_forecast}, {"filter", svfast_filter}};
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        if (strcmp(calls[i].name, text_of(operation)) == 0) {
            svfast_handle result = 0;
            svfast_status status = calls[i].call(handle_of(source), text_of(options), report, poll, &result);
            return status == SVFAST_CANCELLED ? R_NilValue : own(status, &result);
        }
    }

    Rf_error("There is no operation '%s'.", text_of(operation));
}

/* R holds a matrix column after column, so matrices cross in both directions with a column for each day. */
static SEXP data(SEXP returns) {
    svfast_handle result = 0;
    return own(svfast_data(REAL(returns), (size_t)Rf_ncols(returns), (size_t)Rf_nrows(returns), &result), &result);
}

static SEXP data_set(SEXP data, SEXP name, SEXP values) {
    check(svfast_data_set(handle_of(data), text_of(name), REAL(values), (size_t)Rf_ncols(values), (size_t)Rf_nrows(values)));
    return R_NilValue;
}

static SEXP simulate(SEXP options) {
    svfast_handle result = 0;
    return own(svfast_simulate(text_of(options), &result), &result);
}

static SEXP batch_fit(SEXP batch, SEXP index) {
    svfast_handle result = 0;
    return own(svfast_batch_fit(handle_of(batch), (size_t)Rf_asInteger(index), &result), &result);
}

static SEXP update(SEXP filter, SEXP values) {
    double result = 0;
    check(svfast_update(handle_of(filter), REAL(values), (size_t)XLENGTH(values), &result));
    return Rf_ScalarReal(result);
}

static SEXP volatility(SEXP filter, SEXP weights) {
    double result = 0;
    check(svfast_volatility(handle_of(filter), REAL(weights), (size_t)XLENGTH(weights), &result));
    return Rf_ScalarReal(result);
}

static SEXP risk(SEXP filter, SEXP weights, SEXP level, SEXP side) {
    svfast_risk_measure measure = {0, 0};
    check(svfast_risk(
        handle_of(filter), REAL(weights), (size_t)XLENGTH(weights), Rf_asReal(level), (svfast_side)Rf_asInteger(side), &measure));
    SEXP result = Rf_allocVector(REALSXP, 2);
    REAL(result)[0] = measure.value_at_risk;
    REAL(result)[1] = measure.expected_shortfall;
    return result;
}

static SEXP json(SEXP handle) {
    const char *text = NULL;
    check(svfast_json(handle_of(handle), &text));
    return utf8(text);
}

static SEXP table(SEXP handle, SEXP name, SEXP index) {
    svfast_matrix matrix = {NULL, 0, 0, NULL};
    check(svfast_table(handle_of(handle), text_of(name), (size_t)Rf_asInteger(index), &matrix));
    SEXP result = PROTECT(Rf_allocVector(VECSXP, 2));
    SEXP values = SET_VECTOR_ELT(result, 0, Rf_allocMatrix(REALSXP, (int)matrix.columns, (int)matrix.rows));
    memcpy(REAL(values), matrix.values, matrix.rows * matrix.columns * sizeof(double));
    SET_VECTOR_ELT(result, 1, utf8(matrix.names));
    UNPROTECT(1);
    return result;
}

static SEXP save(SEXP handle, SEXP path) {
    check(svfast_save(handle_of(handle), text_of(path)));
    return R_NilValue;
}

static SEXP load(SEXP path) {
    svfast_handle result = 0;
    return own(svfast_load(text_of(path), &result), &result);
}

static SEXP copy(SEXP filter) {
    svfast_handle result = 0;
    return own(svfast_clone(handle_of(filter), &result), &result);
}

static SEXP release(SEXP pointer) {
    finalise(pointer);
    return R_NilValue;
}

#define CALL(name, count) {#name, (DL_FUNC)(void (*)(void))name, count}

void R_init_svfast(DllInfo *library) {
    static const R_CallMethodDef calls[] = {
        CALL(run, 4),  CALL(data, 1),  CALL(data_set, 3), CALL(simulate, 1), CALL(batch_fit, 2), CALL(update, 2),  CALL(volatility, 2),
        CALL(risk, 4), CALL(json, 1),  CALL(table, 3),    CALL(save, 2),     CALL(load, 1),      CALL(copy, 1),    CALL(release, 1),
        {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
