# The package gives the command line's numbers, and each opens the other's files. R reads decimals to within a unit of the last place.

flags <- c("--returns", "--sampler", "guided", "--ess", "200")

expect_same <- function(actual, wanted) testthat::expect_equal(unname(actual), unname(unlist(wanted)), tolerance = 1e-13)

test_that("the S&P 500's fit is the same", {
  path <- file.path(Sys.getenv("SVFAST_DATA"), "series", "sp500-2015-2018.csv")
  skip_if_not(file.exists(path), "Set SVFAST_DATA to the folder of market data.")
  market <- sv_fit(utils::read.csv(path, colClasses = c("Date", "numeric")), model = "asv", prior = "omori", ess = 1000, seed = 1)
  expect_same(summary(market)$mean, lapply(command("fit", path, "--prior", "omori")$parameters, `[[`, "mean"))
})

test_that("a fit and its forecast are the same, from either's file", {
  out <- tempfile()
  expect_same(unlist(summary(fit)["rho", ]), command("fit", write_returns(list(y = returns)), flags, "--out", out)$parameters$rho)
  expect_same(residuals(fit)$pit, utils::read.csv(file.path(out, "residuals.csv"))$pit)
  sv_save(fit, file.path(out, "mine.json"))
  day <- command("forecast", "--fit", file.path(out, "mine.json"), "--horizon", 3, "--side", "short")$forecasts[[3]]
  expect_same(predict(sv_load(file.path(out, "fit.json")), horizon = 3, side = "short")[3, "es_0.05"], day$risk[[2]]$expectedShortfall)
})

test_that("a stream's state moves both ways", {
  files <- tempfile(c("fit", "state"))
  live <- sv_filter(fit)
  sv_update(live, -2.1)
  sv_save(fit, files[1])
  sv_save(live, files[2])
  answer <- command("stream", "--fit", files[1], "--state", files[2], input = "0.4")
  expect_same(sv_update(live, 0.4), answer$logLikelihood)
  expect_same(sv_risk(sv_load(files[2]))$value_at_risk, answer$risk[[1]]$valueAtRisk)
})

test_that("a comparison and a backtest are the same", {
  path <- write_returns(list(y = returns))
  compared <- sv_compare(returns, sampler = "guided", ess = 200)
  expect_same(compared["asv", "log_marginal_likelihood"], command("compare", path, flags)$models[[2]]$logMarginalLikelihood)
  wanted <- command("backtest", path, flags, "--window", 400, "--refit-every", 100)
  test <- sv_backtest(returns, sampler = "guided", ess = 200, window = 400, refit_every = 100, dates = dates)
  expect_same(test$scores$log_score, wanted$logScore)
  expect_same(test$baselines$quantile_loss[test$baselines$name == "ewma"], lapply(wanted$baselines[[2]]$levels, `[[`, "quantileLoss"))
  expect_identical(list(test$forecasts$date, test$forecasts$return), list(dates[401:600], returns[401:600]))
  expect_output(print(test), "200 one-day forecasts from 2 fits")
})

test_that("a portfolio is the same", {
  out <- tempfile()
  command("fit", write_returns(panel), "--returns", "--model", "factor", "--ess", 100, "--out", out)
  loaded <- sv_load(file.path(out, "fit.json"))
  expect_identical(sv_volatility(loaded), sv_volatility(panel_fit))
  writeLines(c("D,300", "A,-100"), file.path(out, "book.csv"))
  day <- command("forecast", "--fit", file.path(out, "fit.json"), "--holdings", file.path(out, "book.csv"))$forecasts[[1]]
  parts <- sv_contributions(panel_fit, holdings = c(D = 300, A = -100), units = "log-percent")
  expect_same(parts$holdings$value_at_risk_amount, lapply(day$risk[[1]]$contributions, `[[`, "valueAtRiskAmount"))
  expect_identical(rownames(parts$sources), c("factor1", "residuals"))
  expect_same(c(sv_forecast_covariance(panel_fit)), day$covariance)
})
