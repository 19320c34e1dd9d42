\name{sv_filter}
\alias{sv_filter}
\alias{sv_update}
\alias{sv_risk}
\alias{sv_volatility}
\alias{sv_copy}
\title{Live Risk}
\description{
A filter takes in each new return and gives the next day's risk, without a refit. \code{sv_update} changes it in place, so assigning a
filter does not copy it; \code{sv_copy} does.
}
\usage{
sv_filter(fit = NULL, ..., history = NULL)
sv_update(filter, value, measure = NULL)
sv_risk(filter, level = 0.01, side = c("long", "short"), weights = NULL)
sv_volatility(x, weights = NULL)
sv_copy(filter)
}
\arguments{
\item{fit}{The fit whose series the filter continues.}
\item{\dots}{Options: \code{parameter_draws}, \code{filter}, \code{particles} and \code{seed}. Without a fit, the parameters in \code{at},
  the \code{model}, and any \code{series}.}
\item{history}{Without a fit, returns that the filter has already seen.}
\item{filter}{A filter.}
\item{x}{A filter or a fit.}
\item{value}{The day's return, or one for each series, in their order or by name. \code{NA} is a missing one.}
\item{measure}{The day's measure of variance, if the model has one.}
\item{level}{A tail probability.}
\item{side}{Whose loss.}
\item{weights}{A weight for each series, in their order or by name; equal ones by default.}
}
\value{
\code{sv_update} invisibly returns the day's log predictive density. \code{sv_risk} returns a list of \code{level}, \code{value_at_risk} and
\code{expected_shortfall}. \code{sv_volatility} returns a filter's next volatility, or a data frame of a fit's on each day.
}
\examples{
live <- sv_filter(at = c(mu = 0, phi = 0.97, sigma = 0.2, rho = -0.5))
sv_update(live, -2.1)
sv_risk(live, 0.01)$value_at_risk
}
