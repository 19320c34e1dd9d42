# Seconds per series to reach an ESS target: svfast batch on a whole panel of prices, and stochvol on a few of its columns.
# Usage: Rscript bench/peers/batch.R PANEL [TARGET_ESS] [COLUMNS] [STOCHVOL_DRAWS]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("stochvol", "posterior")

usage <- "batch.R PANEL [TARGET_ESS] [COLUMNS] [STOCHVOL_DRAWS]"
settings <- read_settings(c(file = NA, ess = "400", columns = "4", draws = "20000"), usage)
prices <- utils::read.csv(settings[["file"]])[-1]

ours <- function(threads, sampler = "guided") {
  out <- tempfile()
  on.exit(unlink(out, recursive = TRUE))
  run <- run_svfast(folder, "batch", # nolint: object_usage_linter. It is in common.R.
                    settings[["file"]], "--ess", settings[["ess"]], "--threads", threads,
                    "--sampler", sampler, "--out", out)
  cat(sprintf("%s, %d thread(s): %d series in %.1f s, %d not converged, %d by the mixture sampler\n",
              sampler, threads, run$field("ok"), run$seconds, run$field("notConverged"), sum(run$field("mixture"))))
  run$seconds / ncol(prices)
}

# Both use stochvol's default prior. Its time is scaled from its smallest ESS to the target, and it is not asked for any R-hat.
theirs <- function(column) {
  returns <- 100 * diff(log(stats::na.omit(prices[[column]])))
  set.seed(1)
  seconds <- system.time(fit <- stochvol::svlsample(
    returns[returns != 0], draws = as.integer(settings[["draws"]]), burnin = 1000, keeptime = "last", quiet = TRUE))[["elapsed"]]
  ess <- min(apply(as.matrix(stochvol::para(fit))[, c("mu", "phi", "sigma", "rho")], 2, posterior::ess_bulk))
  cat(sprintf("stochvol, %s: ESS %.0f in %.1f s\n", names(prices)[column], ess, seconds))
  seconds * as.numeric(settings[["ess"]]) / ess
}

# How much a second core gives varies with the machine's other load, so take turns and keep the medians.
turns <- replicate(3, c(ours(1), ours(2)))
one <- median(turns[1, ])
two <- median(turns[2, ])
mixture <- ours(1, "mixture")
peer <- mean(sapply(round(seq(1, ncol(prices), length.out = as.integer(settings[["columns"]]))), theirs))
cat(sprintf("Seconds per series: guided %.3f, mixture %.3f (%.1f times), stochvol %.1f (%.0f times). Two threads over one: %.2f\n",
            one, mixture, mixture / one, peer, peer / one, one / two))
