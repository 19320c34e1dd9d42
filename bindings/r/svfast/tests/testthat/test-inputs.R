# Every form of input gives the right result or a clear error.

test_that("any form of the same numbers gives the same fit", {
  whole <- replace(round(100 * returns), 7, NA)
  wanted <- summary(quick_fit(whole))
  for (form in list(as.integer(whole), replace(whole, 7, NaN), matrix(whole), stats::ts(whole), data.frame(dates, whole))) {
    expect_identical(summary(quick_fit(form)), wanted)
  }
})

test_that("dates are kept", {
  skip_if_not_installed("zoo")
  expect_identical(sv_volatility(quick_fit(zoo::zoo(returns, dates))), sv_volatility(fit))
  hours <- as.POSIXct("2021-10-20", tz = "Europe/London") + (3600 * seq_along(returns))
  expect_identical(residuals(quick_fit(returns, dates = hours))$date, hours)
  expect_identical(sv_covariance(panel_fit, "2020-01-03"), sv_covariance(panel_fit, 3))
  expect_error(quick_fit(zoo::zoo(returns, dates), variance_regressors = zoo::zoo(returns, dates + 1)), "other dates")
})

test_that("unusable returns are refused", {
  unusable <- list(
    double(), rep(NA, 100), rep(1, 100), c(returns, Inf), cbind(returns, returns + 1), array(0, c(2, 2, 2)), "returns.csv", c(TRUE, FALSE),
    NULL, list(1, 2), factor(1:100), 1i, sum, data.frame(date = format(dates), returns), data.frame(rev(dates), returns)
  )
  for (x in unusable) expect_error(sv_fit(x), class = "svfast_error")
  expect_error(sv_fit(data.frame(rev(dates), returns)), "sort by date", class = "svfast_data_error")
})

test_that("bad options are refused by name", {
  refused <- function(words, ...) expect_error(sv_fit(returns, ...), words, class = "svfast_option_error")
  refused("no model 'garch'", model = "garch")
  refused("'burnin' does not apply.*warmup", burnin = 10)
  refused("whole number", ess = 2.5)
  refused("ess has a value", ess = NA)
  refused("ess has a value", ess = sum)
  refused("no name", "asv", 400)
  refused("twice", ess = 1, ess = 2)
  refused("^priors: ", priors = c(phi = "beta(1)"))
})

test_that("priors and fixed values reach the engine to the bit", {
  held <- quick_fit(returns, fix = c(phi = 0.1 + 0.8), priors = list(rho = "uniform(0,1)"))
  expect_identical(unique(as.data.frame(held)$phi), 0.1 + 0.8)
  expect_gt(summary(held)["rho", "q025"], 0)
})

test_that("a tick is matched by name, and a bad one changes nothing", {
  named <- sv_filter(panel_fit)
  ordered <- sv_copy(named)
  expect_identical(sv_update(named, c(C = -2L, A = 1L)), sv_update(ordered, c(1, NA, -2, NA, NA, NA)))
  for (bad in list(c(Z = 1), c(A = 1, A = 2), 1:2, rep(Inf, 6), panel, double(), NULL, "1")) {
    expect_error(sv_update(named, bad), class = "svfast_error")
  }
  expect_identical(sv_update(named, panel[9, 6:1]), sv_update(ordered, unname(unlist(panel[9, ]))))
  expect_identical(sv_risk(named, weights = c(B = 2)), sv_risk(ordered, weights = c(0, 2, 0, 0, 0, 0)))
  expect_error(sv_risk(panel_fit), "give a filter")
})

test_that("a batch goes on past a series that fails", {
  expect_warning(batch <- sv_batch(transform(panel, B = 1), sampler = "guided", ess = 200), "of 6 series", class = "svfast_warning")
  expect_match(summary(batch)["B", "status"], "constant")
  expect_named(batch$fits, c("A", "C", "D", "E", "F"))
  expect_identical(summary(batch$fits$C), summary(suppressWarnings(quick_fit(panel$C))))
})
