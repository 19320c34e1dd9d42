# Nanoseconds per particle and day of SvFast's auxiliary particle filter and of the ASV package's, on the same series and parameters.
# Usage: Rscript bench/peers/particles.R FILE [PARTICLES]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("ASV")

settings <- read_settings(c(file = NA, particles = "10000"), "particles.R FILE [PARTICLES]")
returns <- read_returns(settings[["file"]])
particles <- as.integer(settings[["particles"]])
at <- c(mu = -0.793, phi = 0.937, sigma = 0.375, rho = -0.701)

# svfast runs sixteen independent filters, one after another, and is timed as a whole process.
ours <- run_svfast(
  folder, "loglik", settings[["file"]], "--at", paste(names(at), at, sep = "=", collapse = ","),
  "--filter", "particle", "--particles", settings[["particles"]])
set.seed(1)
seconds <- system.time(theirs <- ASV::asv_apf(at[["mu"]], at[["phi"]], at[["sigma"]], at[["rho"]], returns, particles))[["elapsed"]]

table <- data.frame(
  filter = c("svfast", "ASV"),
  log_likelihood = c(ours$field("logLikelihood"), theirs),
  nanoseconds = 1e9 * c(ours$seconds / 16, seconds) / particles / length(returns))
table$svfast_ratio <- round(table$nanoseconds / table$nanoseconds[1], 1)
print(table, row.names = FALSE)
