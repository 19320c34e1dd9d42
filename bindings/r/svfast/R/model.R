# What a fit and a filter both do: forecast, save and close.

new_model <- function(handle, document, class, ...) {
  series <- vapply(document[["series"]], function(one) one$name, "")
  structure(list(handle = handle, model = document$model, series = series, ...), class = c(class, "svfast_model"))
}

handle_of <- function(x, class = "svfast_model", wanted = "a fit or a filter") {
  if (!inherits(x, class)) refuse_option("The object is of class ", class(x)[1], "; give ", wanted, ".")
  x$handle
}

run_forecast <- function(x, ...) {
  handle <- run("forecast", handle_of(x), list(...))
  list(handle = handle, document = announce(handle))
}

predict.svfast_model <- function(object, horizon = 1, ...) frame_of(run_forecast(object, horizon = horizon, ...)$handle, "forecasts")

sv_contributions <- function(x, weights = NULL, level = 0.01, ...) {
  days <- run_forecast(x, weights = weights, levels = level, contributions = TRUE, ...)$document$forecasts
  risk <- days[[length(days)]]$risk[[1]]
  list(holdings = to_frame(risk$contributions, "name"), sources = to_frame(risk$sources, "name"))
}

sv_forecast_covariance <- function(x, horizon = 1) {
  square_of(run_forecast(x, horizon = horizon, covariance = TRUE, paths = 1000)$handle, "covariance", horizon - 1)
}

sv_volatility <- function(x, weights = NULL) {
  if (inherits(x, "svfast_fit") && is.null(weights)) return(with_dates(frame_of(x$handle, "volatility"), x$dates))
  .Call(c_volatility, filter_handle(x), per_series(x, weights, "weights", 0))
}

sv_save <- function(x, path) invisible(.Call(c_save, handle_of(x), to_path(path)))

sv_close <- function(x) invisible(.Call(c_release, handle_of(x)))
