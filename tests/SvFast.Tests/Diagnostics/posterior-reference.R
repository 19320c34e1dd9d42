# Prints the reference values of DiagnosticsTests.cs, from the posterior package. Both files build the same chains.
chains <- function(count, length, phi, shift, stretch, digits) {
  state <- 12345
  sapply(seq_len(count) - 1, function(chain) {
    x <- 0
    sapply(seq_len(length), function(i) {
      state <<- (state * 16807) %% 2147483647
      x <<- phi * x + state / 2147483647 - 0.5
      floor((x * (1 + stretch * chain) + shift * chain) * 10^digits)
    })
  })
}

cases <- list(
  c(4, 1000, 0, 0, 0, 9), c(4, 1001, 0.9, 0, 0, 9), c(8, 500, -0.6, 0, 0, 9), c(1, 2000, 0.7, 0, 0, 9),
  c(4, 400, 0.5, 0.2, 0, 9), c(4, 400, 0.5, 0, 0.8, 9), c(3, 600, 0.6, 0, 0, 1), c(2, 6000, 0.999, 0, 0, 9), c(4, 20, 0.3, 0, 0, 9))
for (case in cases) {
  x <- do.call(chains, as.list(case))
  values <- c(posterior::ess_bulk(x), posterior::ess_tail(x), posterior::rhat(x))
  cat(sprintf("    [InlineData(%s, %s)]\n", paste(case, collapse = ", "), paste(sprintf("%.10g", values), collapse = ", ")))
}
