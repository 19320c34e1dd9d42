# The smallest bulk ESS per second of SvFast's samplers and of stochvol: same series, same prior, one thread. For sv and asv it also
# times stochvolTMB's maximum likelihood fit.
# Usage: Rscript bench/peers/fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS] [TURNS]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("stochvol", "stochvolTMB", "posterior")

usage <- "fit.R FILE [asv|sv|asv-t] [TARGET_ESS] [STOCHVOL_DRAWS] [TURNS]"
settings <- read_settings(c(file = NA, model = "asv", ess = "50000", draws = "20000", turns = "5"), usage)
leverage <- startsWith(settings[["model"]], "asv")
heavy <- endsWith(settings[["model"]], "-t")
parameters <- c("mu", "phi", "sigma", if (leverage) "rho", if (heavy) "nu")
returns <- read_returns(settings[["file"]])

# Without leverage stochvol has a much faster sampler, but only under its own family of priors. With leverage it has one for all priors.
prior <- if (leverage) "omori" else "stochvol"

run_ours <- function(sampler, seed = 1, ess = settings[["ess"]]) {
  run <- run_svfast( # nolint: object_usage_linter. It is in common.R.
    folder, "fit", settings[["file"]], "--model", settings[["model"]], "--threads", "1", "--ess", ess, "--sampler", sampler,
    "--prior", prior, "--prior", "nu=exponential(0.1,2)", "--seed", seed)
  list(seconds = run$seconds, ess = run$field("ess"), means = run$field("mean"))
}

run_without_avx512 <- function(seed) {
  Sys.setenv(DOTNET_EnableAVX512 = "0")
  on.exit(Sys.unsetenv("DOTNET_EnableAVX512"))
  run_ours("guided", seed)
}

# stochvol runs as it comes, without its slower correction, and is timed without R's start-up. Both favour it.
# With these priors svsample is what its svtlsample calls. Its t has unit variance, so its mu is ours plus log(nu / (nu - 2)).
run_stochvol <- function(seed) {
  priors <- if (!leverage) stochvol::specify_priors() else stochvol::specify_priors(
    mu = stochvol::sv_normal(0, 1), phi = stochvol::sv_beta(20, 1.5), sigma2 = stochvol::sv_inverse_gamma(2.5, 0.025),
    rho = stochvol::sv_beta(1, 1), nu = if (heavy) stochvol::sv_exponential(0.1) else stochvol::sv_infinity())
  set.seed(seed)
  seconds <- system.time(fit <- stochvol::svsample(
    returns, draws = as.integer(settings[["draws"]]), burnin = 1000, priorspec = priors, keeptime = "last", quiet = TRUE))[["elapsed"]]
  draws <- as.matrix(stochvol::para(fit))[, parameters]
  list(seconds = seconds, ess = apply(draws, 2, posterior::ess_bulk), means = colMeans(draws))
}

# One sampler's row: each parameter's ESS is summed over the runs, and the smallest sum is divided by their total time.
summarise <- function(name, runs) {
  total <- function(field) Reduce(`+`, lapply(runs, `[[`, field))
  means <- setNames(round(total("means") / length(runs), 4), parameters)
  ess <- min(total("ess"))
  data.frame(sampler = name, seconds = total("seconds"), ess = round(ess), per_second = ess / total("seconds"), t(means))
}

# The samplers take turns, each with a new seed, so that they share the machine's noise. One run of stochvol has too small an ESS to
# estimate well. The mixture sampler is slower than the guided one, and has a quarter of its target.
samplers <- list(
  guided = function(seed) run_ours("guided", seed),
  mixture = function(seed) run_ours("mixture", seed, as.integer(settings[["ess"]]) %/% 4L),
  stochvol = run_stochvol)
if (any(grepl("avx512f", readLines("/proc/cpuinfo")))) samplers[["guided, no AVX-512"]] <- run_without_avx512
turns <- lapply(seq_len(as.integer(settings[["turns"]])), function(seed) lapply(samplers, function(run) run(seed)))
rows <- lapply(names(samplers), function(name) summarise(name, lapply(turns, `[[`, name)))

# The single-move baseline runs once, to a target that still fills as many lanes and repays its warm-up.
table <- rbind(do.call(rbind, rows), summarise("single-move", list(run_ours("single-move", ess = "2001"))))
table$over_stochvol <- round(table$per_second / table$per_second[table$sampler == "stochvol"], 1)
table$per_second <- round(table$per_second, 1)
options(width = 140)
print(table, row.names = FALSE)

if (!heavy) {
  model <- if (leverage) "leverage" else "gaussian"
  seconds <- replicate(3, c(
    system.time(stochvolTMB::estimate_parameters(returns, model = model, silent = TRUE))[["elapsed"]],
    run_ours("guided", ess = "1000")$seconds))
  cat(sprintf("stochvolTMB's maximum likelihood fit takes %.2f s, and a guided fit to an ESS of 1,000 %.2f s\n",
              median(seconds[1, ]), median(seconds[2, ])))
}
