# A posterior, and its methods.

new_fit <- function(handle, document, dates) {
  parameters <- to_frame(document$parameters)
  rownames(parameters) <- names(document$parameters)
  new_model(
    handle, document, "svfast_fit",
    parameters = parameters, diagnostics = flatten(document$diagnostics), converged = document$diagnostics$converged,
    warnings = as.character(document$warnings), suggested_factors = document$suggestedFactors, dates = dates
  )
}

summary.svfast_fit <- function(object, ...) object$parameters

print.svfast_fit <- function(x, ...) {
  verdict <- if (x$converged) "converged" else "not converged"
  cat("Model ", x$model, ", ", verdict, ": ", x$diagnostics$chains, " chains of ", x$diagnostics$draws, " draws\n", sep = "")
  table <- x$parameters
  print(cbind(round(table[c("mean", "sd", "q025", "median", "q975")], 4), ess = round(table$ess), rhat = round(table$rhat, 3)), ...)
  invisible(x)
}

as.data.frame.svfast_fit <- function(x, ...) frame_of(x$handle, "draws")

as_draws.svfast_fit <- function(x, ...) posterior::as_draws_df(as.data.frame(x)) # nolint: object_name_linter. A method of posterior's.

residuals.svfast_fit <- function(object, ...) with_dates(frame_of(object$handle, "residuals"), object$dates)

sv_covariance <- function(fit, day = NULL) matrix_on(fit, "covariance", day)

sv_correlation <- function(fit, day = NULL) matrix_on(fit, "correlation", day)

matrix_on <- function(fit, name, day) {
  days <- nrow(matrix_of(handle_of(fit, "svfast_fit", "a fit"), "returns"))
  place <- if (is.null(day)) days else if (is.numeric(day)) match(day, seq_len(days)) else match(format(day), format(fit$dates))
  if (length(place) != 1 || is.na(place)) refuse_option("day is not a day of the fit; give one of its dates, or a number up to ", days, ".")
  square_of(fit$handle, name, place - 1L)
}

plot.svfast_fit <- function(x, main = paste("Volatility under", x$model), xlab = "", ylab = "", ...) {
  blue <- "#1f5fa8"
  volatility <- matrix_of(x$handle, "volatility")
  days <- if (is.null(x$dates)) seq_len(nrow(volatility)) else x$dates
  is_single <- length(x$series) == 0
  band <- if (is_single) volatility[, c("q025", "median", "q975")] else t(apply(volatility, 1, stats::quantile, c(0.1, 0.5, 0.9)))
  sizes <- if (is_single) abs(matrix_of(x$handle, "returns")[, 1]) else rep(NA_real_, length(days))
  draw <- function(..., ylim = c(0, max(band, sizes, na.rm = TRUE))) {
    plot(days, sizes, pch = 16, cex = 0.4, col = "#8b97a3", ylim = ylim, main = main, xlab = xlab, ylab = ylab, ...)
  }
  draw(...)
  shade <- grDevices::adjustcolor(blue, 0.2)
  graphics::polygon(c(days, rev(days)), c(band[, 1], rev(band[, 3])), col = shade, border = NA)
  graphics::lines(days, band[, 2], col = blue, lwd = 1.5)
  labels <- if (is_single) c("volatility", "95% interval", "size of the return") else c("median series", "middle 80%")
  graphics::legend("topleft", labels, col = c(blue, shade, "#8b97a3"), lwd = c(1.5, 8, NA), pch = c(NA, NA, 16), bty = "n", inset = 0.01)
  invisible(x)
}
