\name{sv_save}
\alias{sv_save}
\alias{sv_load}
\alias{sv_close}
\title{Save, Load and Close Fits and Filters}
\description{
The files are those of the command line and of the other languages. \code{saveRDS} cannot keep what the engine holds, so use these instead.
\code{sv_close} frees the engine's memory at once, rather than when the object is collected.
}
\usage{
sv_save(x, path)
sv_load(path)
sv_close(x)
}
\arguments{
\item{x}{A fit or a filter.}
\item{path}{A file.}
}
\value{\code{sv_load} returns the fit or the filter.}
\examples{
path <- tempfile(fileext = ".json")
sv_save(sv_filter(at = c(mu = 0, phi = 0.97, sigma = 0.2, rho = -0.5)), path)
sv_load(path)
}
