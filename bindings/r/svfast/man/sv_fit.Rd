\name{sv_fit}
\alias{sv_fit}
\alias{sv_batch}
\alias{sv_compare}
\alias{sv_backtest}
\alias{sv_simulate}
\alias{svfast}
\title{Fit, Compare and Backtest Stochastic Volatility Models}
\description{
\code{sv_fit} draws from the exact posterior until it has converged. \code{sv_batch} fits each column alone, on every core.
\code{sv_compare} ranks models by their marginal likelihood. \code{sv_backtest} forecasts each day from the days before it, tests the
forecasts, and scores them against GARCH and other baselines. \code{sv_simulate} makes returns from given parameters.
}
\usage{
sv_fit(returns, model = "asv", ..., progress = NULL)
sv_batch(returns, model = "asv", ..., progress = NULL)
sv_compare(returns, models = c("sv", "asv"), ..., progress = NULL)
sv_backtest(returns, model = "asv", ..., progress = NULL)
sv_simulate(length, at, model = "asv", ...)
}
\arguments{
\item{returns}{A vector, a matrix, a data frame or a \pkg{zoo} or \pkg{xts} series, oldest first, with a column for each series.
  \code{NA} is a missing day. An index or a column of dates is kept.}
\item{model, models}{For daily risk, \code{"risk"}. The classic models are \code{"sv"} and, with leverage, \code{"asv"}; add \code{"-t"} for
  heavy tails. For several series, \code{"factor-su"}, \code{"factor"} or \code{"masv"}.}
\item{\dots}{Options, by name:
  \describe{
  \item{\code{prior}, \code{priors}}{A preset (\code{"stochvol"}, \code{"omori"}, \code{"hiraki"} or \code{"daily"}), and any overrides,
    such as \code{c(phi = "beta(20,1.5)")}.}
  \item{\code{ess}, \code{draws}}{The effective sample size at which to stop, 1000 by default; or a fixed number of draws per chain.}
  \item{\code{seed}, \code{threads}}{The seed is 1 by default; \code{set.seed} has no effect. The threads change no result.}
  \item{\code{sampler}}{\code{"guided"} is the fastest for \code{"sv"} and \code{"asv"}.}
  \item{\code{dates}, \code{measures}, \code{regressors}, \code{variance_regressors}}{Further data, with a row for each day.}
  \item{\code{factors}, \code{series}, \code{weights}}{The number of factors, the series' names, and a backtest's portfolio.}
  \item{\code{window}, \code{refit_every}, \code{levels}, \code{side}}{The design of a backtest.}
  }
  A misspelt option is refused with a list of those that apply.}
\item{progress}{A function, which is called with the fraction that is done.}
\item{length}{The number of days.}
\item{at}{A value for each parameter, by name.}
}
\value{
\code{sv_fit} returns a fit, for which see \code{\link{summary.svfast_fit}}. \code{sv_batch} returns a list of a \code{summary} with a row
for each series, and the \code{fits} by name. \code{sv_backtest} returns a list of the data frames \code{forecasts}, \code{levels} and
\code{baselines}, and the \code{scores}. The others return a data frame.

Errors have the class \code{svfast_error}, and doubts about the data or a run are warnings of class \code{svfast_warning}.
}
\examples{
returns <- sv_simulate(600, c(mu = 0, phi = 0.97, sigma = 0.2, rho = -0.5))$return
sv_fit(returns, sampler = "guided", ess = 200, threads = 1)
sv_compare(returns, sampler = "guided", ess = 200, threads = 1)
}
