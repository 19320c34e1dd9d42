# The functions that start from returns, from parameters or from a file.

sv_fit <- function(returns, model = "asv", ..., progress = NULL) {
  result <- run_on_returns("fit", returns, list(model = model, ...), progress)
  new_fit(result$handle, result$document, result$dates)
}

sv_batch <- function(returns, model = "asv", ..., progress = NULL) {
  result <- run_on_returns("batch", returns, list(model = model, ...), progress)
  on.exit(.Call(c_release, result$handle))
  series <- to_frame(result$document$series)
  summary <- data.frame(
    status = ifelse(is.na(series$error), "ok", series$error), converged = series$converged, frame_of(result$handle, "summary"),
    warnings = vapply(result$document$series, function(one) paste(one$warnings, collapse = " "), ""),
    row.names = series$name, check.names = FALSE
  )
  doubtful <- sum(summary$status != "ok" | summary$warnings != "")
  if (doubtful > 0) {
    caution(paste(doubtful, "of", nrow(summary), "series failed or have warnings; see summary()."))
  }
  fitted <- which(is.na(series$error))
  fits <- lapply(stats::setNames(fitted, series$name[fitted]), function(place) {
    handle <- .Call(c_batch_fit, result$handle, place - 1L)
    new_fit(handle, document_of(handle), result$dates)
  })
  structure(list(summary = summary, fits = fits), class = "svfast_batch")
}

summary.svfast_batch <- function(object, ...) object$summary

print.svfast_batch <- function(x, ...) {
  print(x$summary[names(x$summary) != "warnings"], digits = 4, ...)
  invisible(x)
}

sv_compare <- function(returns, models = c("sv", "asv"), ..., progress = NULL) {
  to_frame(run_on_returns("compare", returns, list(models = models, ...), progress)$document$models, "model")
}

sv_backtest <- function(returns, model = "asv", ..., progress = NULL) {
  result <- run_on_returns("backtest", returns, list(model = model, ...), progress)
  document <- result$document
  forecasts <- frame_of(result$handle, "forecasts")
  days <- forecasts$target + 1
  baselines <- lapply(document$baselines, function(one) lapply(one$levels, function(level) c(flatten(one), flatten(level))))
  structure(
    list(
      forecasts = with_dates(data.frame(day = days, forecasts[-1], check.names = FALSE), result$dates[days]),
      levels = to_frame(document$levels), baselines = to_frame(do.call(c, baselines)), scores = flatten(document)[-1],
      warnings = as.character(document$warnings)
    ),
    class = "svfast_backtest"
  )
}

summary.svfast_backtest <- function(object, ...) object$levels

print.svfast_backtest <- function(x, ...) {
  cat(x$scores$days, "one-day forecasts from", x$scores$fits, "fits\n")
  print(x$levels[c("level", "observations", "breaches", "kupiec_p_value", "quantile_loss", "basel_zone")], digits = 4, row.names = FALSE)
  invisible(x)
}

sv_simulate <- function(length, at, model = "asv", ...) {
  frame_of(.Call(c_simulate, encode(list(length = length, at = at, model = model, ...))), "returns")
}

sv_load <- function(path) {
  handle <- .Call(c_load, to_path(path))
  document <- announce(handle)
  if (document$kind == "filter") return(new_filter(handle, document))
  new_fit(handle, document, if ("dates" %in% document$tables) from_seconds(matrix_of(handle, "dates")[, 1]))
}

from_seconds <- function(seconds) if (all(seconds %% 86400 == 0)) .Date(seconds / 86400) else .POSIXct(seconds, tz = "UTC")

to_path <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path)) refuse_option("path is not one string; give the name of a file.")
  path.expand(path)
}
