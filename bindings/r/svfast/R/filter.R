# Live risk. A filter changes in place, as an environment does.

new_filter <- function(handle, document) {
  new_model(handle, document, "svfast_filter", can_collapse = identical(document[["filter"]], "particle"))
}

filter_handle <- function(filter) handle_of(filter, "svfast_filter", "a filter, which sv_filter makes")

sv_filter <- function(fit = NULL, ..., history = NULL) {
  options <- list(...)
  if (is.null(fit)) {
    empty <- matrix(0, 0, max(1, length(options[["series"]])))
    result <- run_on_returns("filter", if (is.null(history)) empty else history, options, NULL)
    return(new_filter(result$handle, result$document))
  }
  if (!is.null(history)) refuse_option("A fit's filter has seen the fit's returns; drop history, and update it instead.")
  handle <- run("filter", handle_of(fit, "svfast_fit", "a fit, or parameters as at ="), options)
  new_filter(handle, announce(handle))
}

sv_update <- function(filter, value, measure = NULL) {
  handle <- filter_handle(filter)
  if (is.null(value)) refuse_data("The return is NULL; give a number, or NA for a missing day.")
  log_density <- .Call(c_update, handle, c(per_series(filter, value, "returns", NA), per_series(filter, measure, "measures", NA)))
  if (filter$can_collapse) announce(handle)
  invisible(log_density)
}

sv_risk <- function(filter, level = 0.01, side = c("long", "short"), weights = NULL) {
  if (!is.numeric(level) || length(level) != 1) refuse_option("level is not one number; for the worst 1% of days give 0.01.")
  risk <- .Call(c_risk, filter_handle(filter), per_series(filter, weights, "weights", 0), level, match.arg(side) == "short")
  list(level = level, value_at_risk = risk[1], expected_shortfall = risk[2])
}

sv_copy <- function(filter) {
  handle <- .Call(c_copy, filter_handle(filter))
  new_filter(handle, document_of(handle))
}

print.svfast_filter <- function(x, ...) {
  cat("A filter of ", x$model, " after ", document_of(x$handle)$count, " updates; next volatility ", sv_volatility(x), "\n", sep = "")
  invisible(x)
}

# Doubles in the order of the filter's series. Values with names are matched by name, and `absent` stands for a series that is left out.
per_series <- function(filter, values, name, absent) {
  if (is.null(values)) return(double())
  if (is.data.frame(values) || !is.null(dim(values))) {
    row <- split_dates(values, name)$values
    if (nrow(row) != 1) refuse_option("The ", name, " have ", nrow(row), " rows; give one day at a time.")
    values <- stats::setNames(row[1, ], colnames(row))
  }
  check_numbers(values, name)
  if (length(values) == 0) refuse_option("The ", name, " are empty; give a number for each series.")
  if (is.null(names(values)) || length(filter$series) == 0) return(as.double(values))
  places <- match(names(values), filter$series)
  if (anyNA(places) || anyDuplicated(places)) {
    refuse_option("'", names(values)[is.na(places) | duplicated(places)][1], "' is repeated or is not a series of the model; remove it.")
  }
  replace(rep(as.double(absent), length(filter$series)), places, as.double(values))
}
