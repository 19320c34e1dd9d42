# The smallest bulk ESS per second of SvFast, of its single-move baseline and of stochvol: same series, same prior, one thread.
# Usage: Rscript bench/peers/fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS]
# SVFAST_PRECOMPILED may name a published ReadyToRun build, which is then timed too.
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("stochvol", "posterior")

settings <- read_settings(c(file = NA, model = "asv", ess = "10000", draws = "50000"), "fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS]")
leverage <- startsWith(settings[["model"]], "asv")
heavy <- endsWith(settings[["model"]], "-t")
parameters <- c("mu", "phi", "sigma", if (leverage) "rho", if (heavy) "nu")

result <- function(name, seconds, ess, means) {
  data.frame(sampler = name, seconds, ess = round(min(ess)), per_second = min(ess) / seconds, t(setNames(round(means, 4), parameters)))
}

# A run of a few seconds feels the machine's noise more than stochvol's long one, so its time is the median of five with the same draws.
ours <- function(name, ..., turns = 5) {
  arguments <- c("fit", settings[["file"]], "--model", settings[["model"]], "--threads", "1", "--ess", settings[["ess"]],
                 "--prior", "omori", "--prior", "nu=exponential(0.1,2)", ...)
  runs <- replicate(turns, run_svfast(folder, arguments), simplify = FALSE)
  result(name, median(sapply(runs, `[[`, "seconds")), runs[[1]]$field("ess"), runs[[1]]$field("mean"))
}

# stochvol runs as it comes, without its slower correction, and is timed without R's start-up. Both favour it.
# With these priors svsample is what its svtlsample calls. Its t has unit variance, so its mu is ours plus log(nu / (nu - 2)).
theirs <- function() {
  prior <- stochvol::specify_priors(
    mu = stochvol::sv_normal(0, 1), phi = stochvol::sv_beta(20, 1.5), sigma2 = stochvol::sv_inverse_gamma(2.5, 0.025),
    rho = if (leverage) stochvol::sv_beta(1, 1) else stochvol::sv_constant(0),
    nu = if (heavy) stochvol::sv_exponential(0.1) else stochvol::sv_infinity())
  returns <- read_returns(settings[["file"]])
  set.seed(1)
  seconds <- system.time(fit <- stochvol::svsample(
    returns, draws = as.integer(settings[["draws"]]), burnin = 1000, priorspec = prior, keeptime = "last", quiet = TRUE))[["elapsed"]]
  draws <- as.matrix(stochvol::para(fit))[, parameters]
  result("stochvol", seconds, apply(draws, 2, posterior::ess_bulk), colMeans(draws))
}

ours_with <- function(name, variable, value) {
  if (value == "") return(NULL)
  before <- Sys.getenv(variable, NA)
  on.exit(if (is.na(before)) Sys.unsetenv(variable) else do.call(Sys.setenv, setNames(list(before), variable)))
  do.call(Sys.setenv, setNames(list(value), variable))
  ours(name)
}

# The baseline has the same target, and so as many lanes and as long to repay its warm-up.
table <- rbind(ours("svfast"), theirs(),
               ours_with("svfast, ReadyToRun", "SVFAST", Sys.getenv("SVFAST_PRECOMPILED")),
               ours_with("svfast, no AVX-512", "DOTNET_EnableAVX512", "0"),
               ours("single-move", "--sampler", "single-move", turns = 1))
table$over_stochvol <- round(table$per_second / table$per_second[2], 1)
table$per_second <- round(table$per_second, 1)
options(width = 140)
print(table, row.names = FALSE)
