# The tasks of compare.py, through the installed R package.
library(svfast)

at <- c(mu = -0.2, phi = 0.975, sigma = 0.22, rho = -0.7)
returns <- sv_simulate(5030, at)$return
live <- sv_filter(at = at)
input <- file("stdin", open = "r")
while (length(task <- readLines(input, 1)) > 0) {
  started <- Sys.time()
  if (task == "ticks") {
    for (value in returns) {
      sv_update(live, value)
      sv_risk(live, 0.01)
    }
  } else {
    sv_fit(returns, sampler = task, threads = 1)
  }
  cat(as.numeric(Sys.time() - started, units = "secs"), "\n")
  flush(stdout())
}
