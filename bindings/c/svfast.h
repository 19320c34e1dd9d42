/* SvFast: exact Bayesian stochastic volatility. docs/c-interface.md lists the options, tables and JSON members.
 *
 * Every function that can fail returns a status, and leaves its outputs alone unless that is SVFAST_OK. Strings are UTF-8. Matrices are
 * doubles, row after row, with a row for each day, oldest first; NaN is a missing value. Inputs are copied.
 *
 * Any thread may call any function. Fits and results may be shared between threads; data and filters are for one thread at a time.
 */
#ifndef SVFAST_H
#define SVFAST_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Data, a fit, a filter or a result. It is never zero and never used twice, so a closed one is always recognised. */
typedef int64_t svfast_handle;

typedef enum svfast_status {
    SVFAST_OK = 0,
    SVFAST_BAD_ARGUMENT = 1,  /* an option or an argument is wrong */
    SVFAST_BAD_DATA = 2,      /* the returns cannot be used */
    SVFAST_BAD_FILE = 3,      /* a file cannot be read or written */
    SVFAST_BAD_HANDLE = 4,    /* a handle is closed, or is of another kind */
    SVFAST_CANCELLED = 5,     /* the progress function asked to stop */
    SVFAST_OUT_OF_MEMORY = 6,
    SVFAST_UNAVAILABLE = 7,   /* the engine cannot be loaded, or was started before this process was forked */
    SVFAST_FAULT = 8          /* a fault in SvFast */
} svfast_status;

typedef enum svfast_side { SVFAST_LONG = 0, SVFAST_SHORT = 1 } svfast_side;

/* Losses are positive, in the units of the returns. */
typedef struct svfast_risk_measure {
    double value_at_risk;
    double expected_shortfall;
} svfast_risk_measure;

typedef struct svfast_matrix {
    const double *values;
    size_t rows;
    size_t columns;
    const char *names; /* the columns' names, as a JSON array */
} svfast_matrix;

/* Called on the caller's own thread about twenty times a second, with the fraction that is done. Return nonzero to cancel. It must
 * return, and not throw or jump out. */
typedef int (*svfast_progress)(void *context, double fraction);

/* The release, such as "1.1.0". */
const char *svfast_version(void);

/* The build that this processor gets: "avx512", "avx2" or "baseline". */
const char *svfast_instruction_set(void);

/* The cause and remedy of this thread's last failure. It is valid until the next one. */
const char *svfast_last_error(void);

/* Data: the returns of one or more series. `name` is "dates", "measures", "regressors" or "variance_regressors". */
svfast_status svfast_data(const double *returns, size_t days, size_t series, svfast_handle *data);
svfast_status svfast_data_set(svfast_handle data, const char *name, const double *values, size_t rows, size_t columns);

/* The long calls. `options` is a JSON object, or NULL for the defaults. `progress` may be NULL. */
svfast_status svfast_fit(svfast_handle data, const char *options, svfast_progress progress, void *context, svfast_handle *fit);
svfast_status svfast_batch(svfast_handle data, const char *options, svfast_progress progress, void *context, svfast_handle *result);
svfast_status svfast_compare(svfast_handle data, const char *options, svfast_progress progress, void *context, svfast_handle *result);
svfast_status svfast_backtest(svfast_handle data, const char *options, svfast_progress progress, void *context, svfast_handle *result);

/* `source` is a fit or a filter. */
svfast_status svfast_forecast(svfast_handle source, const char *options, svfast_progress progress, void *context, svfast_handle *result);

/* A live filter. `source` is a fit, or else the data that it has already seen, with parameters in the option "at". */
svfast_status svfast_filter(svfast_handle source, const char *options, svfast_progress progress, void *context, svfast_handle *filter);

svfast_status svfast_simulate(const char *options, svfast_handle *result);

/* The fit of one series of a batch, from 0. */
svfast_status svfast_batch_fit(svfast_handle batch, size_t index, svfast_handle *fit);

/* A tick. These three allocate nothing.
 * `values` is a return for each series, or a return and its measure. `log_likelihood` may be NULL.
 * `weights` has one for each series. Give NULL and 0 for one series, or for equal weights. `level` is a tail probability such as 0.01. */
svfast_status svfast_update(svfast_handle filter, const double *values, size_t count, double *log_likelihood);
svfast_status svfast_volatility(svfast_handle filter, const double *weights, size_t count, double *volatility);
svfast_status svfast_risk(
    svfast_handle filter, const double *weights, size_t count, double level, svfast_side side, svfast_risk_measure *risk);

/* What a fit, a filter or a result holds. The answer is valid until this thread next calls the same function.
 * `index` is the day of a covariance or correlation matrix, from 0, and is otherwise 0. */
svfast_status svfast_json(svfast_handle handle, const char **json);
svfast_status svfast_table(svfast_handle handle, const char *name, size_t index, svfast_matrix *table);

/* Fits and filters, in the files that the command line and the other languages use. */
svfast_status svfast_save(svfast_handle handle, const char *path);
svfast_status svfast_load(const char *path, svfast_handle *handle);

/* An independent copy of a filter, on which to try a shock. */
svfast_status svfast_clone(svfast_handle filter, svfast_handle *copy);

/* Frees a handle. What was made from it stays valid. */
svfast_status svfast_close(svfast_handle handle);

#ifdef __cplusplus
}
#endif

#endif
