# The smallest bulk ESS per second of SvFast's samplers and of stochvol: same series, same prior, one thread. For sv and asv it also
# times stochvolTMB's maximum likelihood fit.
# Usage: Rscript bench/peers/fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("stochvol", "stochvolTMB", "posterior")

usage <- "fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS]"
settings <- read_settings(c(file = NA, model = "asv", ess = "50000", draws = "20000"), usage)
leverage <- startsWith(settings[["model"]], "asv")
heavy <- endsWith(settings[["model"]], "-t")
parameters <- c("mu", "phi", "sigma", if (leverage) "rho", if (heavy) "nu")
returns <- read_returns(settings[["file"]])

# Without leverage stochvol has a much faster sampler, but only under its own family of priors. With leverage it has one for all priors.
prior <- if (leverage) "omori" else "stochvol"

result <- function(name, seconds, ess, means) {
  data.frame(sampler = name, seconds, ess = round(min(ess)), per_second = min(ess) / seconds, t(setNames(round(means, 4), parameters)))
}

# A run of a few seconds feels the machine's noise more than a long one, so its time is the median of several with the same draws.
ours <- function(sampler, name = sampler, ess = settings[["ess"]], turns = 1) {
  arguments <- c("fit", settings[["file"]], "--model", settings[["model"]], "--threads", "1", "--ess", ess, "--sampler", sampler,
                 "--prior", prior, "--prior", "nu=exponential(0.1,2)")
  runs <- replicate(turns, run_svfast(folder, arguments), simplify = FALSE) # nolint: object_usage_linter. It is in common.R.
  result(name, median(sapply(runs, `[[`, "seconds")), runs[[1]]$field("ess"), runs[[1]]$field("mean"))
}

ours_without_avx512 <- function() {
  if (!any(grepl("avx512f", readLines("/proc/cpuinfo")))) return(NULL)
  Sys.setenv(DOTNET_EnableAVX512 = "0")
  on.exit(Sys.unsetenv("DOTNET_EnableAVX512"))
  ours("guided", "guided, no AVX-512", turns = 3)
}

# stochvol runs as it comes, without its slower correction, and is timed without R's start-up. Both favour it.
# With these priors svsample is what its svtlsample calls. Its t has unit variance, so its mu is ours plus log(nu / (nu - 2)).
stochvol <- function() {
  priors <- if (!leverage) stochvol::specify_priors() else stochvol::specify_priors(
    mu = stochvol::sv_normal(0, 1), phi = stochvol::sv_beta(20, 1.5), sigma2 = stochvol::sv_inverse_gamma(2.5, 0.025),
    rho = stochvol::sv_beta(1, 1), nu = if (heavy) stochvol::sv_exponential(0.1) else stochvol::sv_infinity())
  set.seed(1)
  seconds <- system.time(fit <- stochvol::svsample(
    returns, draws = as.integer(settings[["draws"]]), burnin = 1000, priorspec = priors, keeptime = "last", quiet = TRUE))[["elapsed"]]
  draws <- as.matrix(stochvol::para(fit))[, parameters]
  result("stochvol", seconds, apply(draws, 2, posterior::ess_bulk), colMeans(draws))
}

# The single-move baseline has a lower target, which still fills as many lanes and repays its warm-up.
table <- rbind(ours("guided", turns = 3), ours("mixture"), stochvol(), ours_without_avx512(), ours("single-move", ess = "2001"))
table$over_stochvol <- round(table$per_second / table$per_second[3], 1)
table$per_second <- round(table$per_second, 1)
options(width = 140)
print(table, row.names = FALSE)

if (!heavy) {
  model <- if (leverage) "leverage" else "gaussian"
  seconds <- system.time(stochvolTMB::estimate_parameters(returns, model = model, silent = TRUE))[["elapsed"]]
  default <- ours("guided", ess = "1000", turns = 5)
  cat(sprintf("stochvolTMB's maximum likelihood fit takes %.2f s, and a guided fit to an ESS of 1,000 %.2f s\n", seconds, default$seconds))
}
