# Times what BindingBaseline.cs does, through the installed R package.
library(svfast)

fastest <- function(runs, work) min(replicate(runs, system.time(work())[["elapsed"]]))

at <- c(mu = -0.2, phi = 0.975, sigma = 0.22, rho = -0.7)
returns <- sv_simulate(5030, at)$return
for (sampler in c("guided", "mixture")) {
  cat(sprintf("R %s fit: %.3f s\n", sampler, fastest(5, function() sv_fit(returns, sampler = sampler, threads = 1))))
}

live <- sv_filter(at = at)
seconds <- fastest(10, function() {
  for (value in returns) {
    sv_update(live, value)
    sv_risk(live, 0.01)
  }
})
cat(sprintf("R tick: %.3f µs\n", 1e6 * seconds / length(returns)))
