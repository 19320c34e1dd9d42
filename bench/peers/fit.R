# The smallest bulk ESS per second of SvFast, of its single-move baseline and of stochvol: same series, same prior, one thread.
# Usage: Rscript bench/peers/fit.R FILE [asv|sv] [TARGET_ESS] [STOCHVOL_DRAWS]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("stochvol", "posterior")

settings <- read_settings(c(file = NA, model = "asv", ess = "10000", draws = "50000"), "fit.R FILE [asv|sv] [TARGET_ESS] [STOCHVOL_DRAWS]")
leverage <- settings[["model"]] == "asv"
parameters <- c("mu", "phi", "sigma", if (leverage) "rho")

result <- function(name, seconds, ess, means) {
  data.frame(sampler = name, seconds, ess = round(min(ess)), per_second = min(ess) / seconds, t(setNames(round(means, 4), parameters)))
}

ours <- function(name, ...) {
  run <- run_svfast(folder, "fit", settings[["file"]], "--model", settings[["model"]], "--prior", "omori", "--threads", "1", ...)
  result(name, run$seconds, run$field("ess"), run$field("mean"))
}

# stochvol runs as it comes, without its slower correction, and is timed without R's start-up. Both favour it.
theirs <- function() {
  prior <- stochvol::specify_priors(
    mu = stochvol::sv_normal(0, 1), phi = stochvol::sv_beta(20, 1.5), sigma2 = stochvol::sv_inverse_gamma(2.5, 0.025),
    rho = if (leverage) stochvol::sv_beta(1, 1) else stochvol::sv_constant(0))
  returns <- read_returns(settings[["file"]])
  set.seed(1)
  seconds <- system.time(fit <- stochvol::svsample(
    returns, draws = as.integer(settings[["draws"]]), burnin = 1000, priorspec = prior, keeptime = "last", quiet = TRUE))[["elapsed"]]
  draws <- as.matrix(stochvol::para(fit))[, parameters]
  result("stochvol", seconds, apply(draws, 2, posterior::ess_bulk), colMeans(draws))
}

table <- rbind(ours("svfast", "--ess", settings[["ess"]]), theirs(), ours("single-move", "--sampler", "single-move"))
table$svfast_ratio <- round(table$per_second[1] / table$per_second, 1)
table$per_second <- round(table$per_second, 1)
print(table, row.names = FALSE)
