# What a fit offers, and how it lives in an R process.

test_that("posterior takes a fit, with any weights", {
  skip_if_not_installed("posterior")
  draws <- posterior::as_draws_df(fit)
  expect_identical(posterior::nchains(draws), fit$diagnostics$chains)
  expect_equal(posterior::rhat(posterior::extract_variable_matrix(draws, "phi")), summary(fit)["phi", "rhat"], tolerance = 1e-3)
  weighted <- sv_fit(returns, correction = "reweight", ess = 100)
  draws <- posterior::as_draws_df(weighted)
  expect_equal(sum(stats::weights(draws) * draws$rho), summary(weighted)["rho", "mean"])
})

test_that("a fit prints and plots", {
  expect_output(print(fit), "Model asv, converged")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (one in list(fit, panel_fit)) {
    plot(one, ylim = c(0, 25), yaxs = "i")
    expect_identical(graphics::par("usr")[3:4], c(0, 25))
    expect_lt(abs(graphics::par("usr")[1] - as.numeric(dates[1])), 50)
  }
})

test_that("a closed or deserialised object says so", {
  live <- sv_filter(at = at)
  expect_error(sv_update(unserialize(serialize(live, NULL)), 1), class = "svfast_closed_error")
  sv_close(live)
  sv_close(live)
  expect_error(sv_update(live, 1), class = "svfast_closed_error")
  expect_error(sv_load(tempfile()), "does not exist", class = "svfast_file_error")
})

test_that("an interrupt, or an error in progress, stops a fit", {
  endless <- function(progress) sv_fit(returns, draws = 1000, thin = 10000, progress = progress)
  expect_error(endless(function(fraction) stop("enough")), "enough")
  interrupt <- function(fraction) tools::pskill(Sys.getpid(), tools::SIGINT)
  expect_identical(tryCatch(endless(interrupt), interrupt = function(condition) "stopped"), "stopped")
  expect_true(quick_fit(returns)$converged)
})

test_that("a forked child fails clearly", {
  child <- parallel::mcparallel(tryCatch(quick_fit(returns), svfast_unavailable_error = conditionMessage))
  answer <- parallel::mccollect(child)[[1]]
  expect_match(answer, "forked")
})

test_that("a thousand fits leak no memory", {
  peak_megabytes <- function(fits) {
    max(vapply(seq_len(fits), function(i) {
      quick_fit(returns, threads = 1)
      scan("/proc/self/statm", quiet = TRUE)[2] * 4096 / 1e6
    }, 0))
  }
  before <- peak_megabytes(300)
  expect_lt(peak_megabytes(1000) - before, 25)
})
