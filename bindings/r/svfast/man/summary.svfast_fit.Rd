\name{summary.svfast_fit}
\alias{summary.svfast_fit}
\alias{plot.svfast_fit}
\alias{residuals.svfast_fit}
\alias{as.data.frame.svfast_fit}
\alias{sv_covariance}
\alias{sv_correlation}
\title{What a Fit Holds}
\description{
A fit is a list with its \code{model}, \code{converged}, \code{diagnostics}, \code{warnings} and \code{dates}. The draws and the daily paths
stay in the engine until they are asked for. The functions of \pkg{posterior}, such as \code{as_draws_df}, take a fit.
}
\usage{
\method{summary}{svfast_fit}(object, ...)
\method{plot}{svfast_fit}(x, main = paste("Volatility under", x$model), xlab = "", ylab = "", ...)
\method{residuals}{svfast_fit}(object, ...)
\method{as.data.frame}{svfast_fit}(x, ...)
sv_covariance(fit, day = NULL)
sv_correlation(fit, day = NULL)
}
\arguments{
\item{object, x, fit}{A fit.}
\item{main, xlab, ylab}{The plot's labels.}
\item{\dots}{Graphical parameters for \code{plot}; otherwise unused.}
\item{day}{A day's number or date; by default the last.}
}
\value{
\code{summary} has a row for each parameter, with its posterior mean, standard deviation, quantiles and diagnostics. \code{residuals} has
where each return fell in its forecast, which should be uniform, and its normal score. \code{as.data.frame} has the draws. For several
series, \code{sv_covariance} and \code{sv_correlation} are posterior means on one day.
}
\examples{
returns <- sv_simulate(600, c(mu = 0, phi = 0.97, sigma = 0.2, rho = -0.5))$return
fit <- sv_fit(returns, sampler = "guided", ess = 200, threads = 1)
summary(fit)["rho", "mean"]
plot(fit)
}
