# Turns vectors, matrices, data frames and zoo or xts series into the engine's data, and keeps their dates.

beside_returns <- c("measures", "regressors", "variance_regressors")

is_date <- function(x) inherits(x, c("Date", "POSIXt"))

# Numbers with a row for each day, and any dates: a zoo series' index, or a data frame's column of dates.
split_dates <- function(x, name) {
  dates <- NULL
  if (inherits(x, "zoo")) {
    index <- zoo::index(x)
    dates <- if (is_date(index)) index else if (inherits(index, c("yearmon", "yearqtr"))) zoo::as.Date(index)
    x <- zoo::coredata(x)
  } else if (is.data.frame(x)) {
    x <- as.data.frame(x)
    dated <- which(vapply(x, is_date, NA))
    if (length(dated) == 1) {
      dates <- x[[dated]]
      x <- x[-dated]
    }
    for (column in names(x)) check_numbers(x[[column]], paste0(name, " '", column, "'"))
    x <- data.matrix(x)
  }
  check_numbers(x, name)
  if (length(dim(x)) > 2) refuse_data("The ", name, " have more than two dimensions; give a row for each day and a column for each series.")
  list(values = matrix(as.double(x), NROW(x), NCOL(x), dimnames = list(NULL, if (is.matrix(x)) colnames(x))), dates = dates)
}

check_numbers <- function(x, name) {
  if (!is.numeric(x) && !(is.logical(x) && all(is.na(x)))) {
    refuse_data("The ", name, " are of class ", class(x)[1], "; give numbers, with NA for a missing one, and any dates as Date.")
  }
}

# Seconds since 1970 on the dates' own clock. Where the clocks go back an hour comes twice on it, so such dates are taken in UTC.
to_seconds <- function(dates) {
  if (!is_date(dates)) refuse_data("The dates are of class ", class(dates)[1], "; give them as Date or POSIXct.")
  clock <- as.POSIXlt(dates)
  local <- (as.numeric(as.Date(clock)) * 86400) + (clock$hour * 3600) + (clock$min * 60) + clock$sec
  if (isTRUE(is.unsorted(local, strictly = TRUE))) as.numeric(as.POSIXct(dates)) else local
}

set_beside <- function(handle, name, given, returns) {
  part <- split_dates(given, name)
  days <- seq_along(returns$dates)
  if (!is.null(part$dates) && length(days) > 0 && !identical(to_seconds(part$dates[days]), to_seconds(returns$dates))) {
    refuse_data("The ", name, " have other dates than the returns; merge the two by date first.")
  }
  columns <- colnames(part$values)
  if (name == "measures" && length(columns) > 1 && !identical(columns, colnames(returns$values))) {
    refuse_data("The measures have other columns than the returns; give the same names in the same order.")
  }
  .Call(c_data_set, handle, name, t(part$values))
}

# A long call on returns. The result is a list of the new handle, its JSON and the dates.
run_on_returns <- function(operation, returns, options, progress) {
  input <- split_dates(returns, "returns")
  if (!is.null(options[["dates"]])) input$dates <- options[["dates"]]
  data <- .Call(c_data, t(input$values))
  on.exit(.Call(c_release, data))
  if (!is.null(input$dates)) .Call(c_data_set, data, "dates", t(to_seconds(input$dates)))
  for (name in intersect(beside_returns, names(options))) {
    if (!is.null(options[[name]])) set_beside(data, name, options[[name]], input)
  }
  options[c("dates", beside_returns)] <- NULL
  if (is.null(options[["series"]])) options$series <- colnames(input$values)
  handle <- run(operation, data, options, progress)
  list(handle = handle, document = announce(handle), dates = input$dates)
}

with_dates <- function(frame, dates) if (is.null(dates)) frame else data.frame(date = dates, frame, check.names = FALSE)
