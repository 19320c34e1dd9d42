# Shared series and fits. SVFAST names the command, and SVFAST_DATA the folder of market data.

at <- c(mu = 0, phi = 0.97, sigma = 0.2, rho = -0.5)
calendar <- as.Date("2020-01-01") + 0:999
dates <- calendar[!as.POSIXlt(calendar)$wday %in% c(0, 6)][1:600]
returns <- sv_simulate(600, at)$return
panel <- sv_simulate(250, c(at, loading = 1), "factor", series = LETTERS[1:6])

quick_fit <- function(x, ...) sv_fit(x, sampler = "guided", ess = 200, ...)

fit <- quick_fit(data.frame(date = dates, return = returns))
panel_fit <- sv_fit(panel, "factor", ess = 100, dates = dates[1:250])

# Runs the command line, and returns its JSON.
command <- function(..., input = NULL) {
  testthat::skip_if(Sys.getenv("SVFAST") == "", "Set SVFAST to the command.")
  jsonlite::parse_json(system2(Sys.getenv("SVFAST"), shQuote(c(..., "--json")), stdout = TRUE, stderr = FALSE, input = input))
}

write_returns <- function(columns) {
  path <- tempfile(fileext = ".csv")
  exact <- lapply(columns, sprintf, fmt = "%.17g")
  utils::write.csv(data.frame(date = dates[seq_along(columns[[1]])], exact), path, row.names = FALSE, quote = FALSE)
  path
}
