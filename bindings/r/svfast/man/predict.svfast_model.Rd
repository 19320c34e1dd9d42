\name{predict.svfast_model}
\alias{predict.svfast_model}
\alias{sv_contributions}
\alias{sv_forecast_covariance}
\title{Forecasts from a Fit or a Filter}
\description{
The volatility of each coming day, and the value at risk and expected shortfall of the sum of the returns up to it. Losses are positive.
}
\usage{
\method{predict}{svfast_model}(object, horizon = 1, ...)
sv_contributions(x, weights = NULL, level = 0.01, ...)
sv_forecast_covariance(x, horizon = 1)
}
\arguments{
\item{object, x}{A fit or a filter.}
\item{horizon}{The number of days ahead.}
\item{weights}{A weight for each series, in their order or by name; equal ones by default.}
\item{level}{A tail probability.}
\item{\dots}{Options: \code{levels}; \code{side}, which is \code{"long"} or \code{"short"}; \code{weights}; \code{paths} and \code{seed}.
  For money, \code{position} or a portfolio's \code{holdings}, with \code{units}: \code{"log-percent"}, \code{"log"}, \code{"percent"} or
  \code{"fraction"}.}
}
\value{
\code{predict} has a row for each day. \code{sv_contributions} shares a portfolio's risk out among its \code{holdings} and, separately, its
\code{sources}: the factors and the residuals. \code{sv_forecast_covariance} is the covariance matrix of one coming day's returns.
}
\examples{
at <- c(loading = 1, mu = 0, phi = 0.97, sigma = 0.2, rho = -0.4)
live <- sv_filter(at = at, model = "factor", series = LETTERS[1:6])
predict(live, horizon = 2, holdings = c(A = 1e6, B = -5e5), units = "log-percent")
sv_contributions(live, c(A = 0.7, B = 0.3))
}
