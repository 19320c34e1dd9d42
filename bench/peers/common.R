# Shared by the scripts of this folder, which only call packages that are already installed.

require_peers <- function(...) {
  for (name in c(...)) {
    if (!requireNamespace(name, quietly = TRUE)) stop("The R package ", name, " is not installed; install it and run again.", call. = FALSE)
  }
}

# The command line's arguments in place of the first of some defaults.
read_settings <- function(defaults, usage) {
  given <- commandArgs(trailingOnly = TRUE)
  if (length(given) == 0 || length(given) > length(defaults)) stop("Usage: Rscript bench/peers/", usage, call. = FALSE)
  replace(defaults, seq_along(given), given)
}

read_returns <- function(file) {
  returns <- utils::read.csv(file)[["return"]]
  if (is.null(returns)) stop(file, " has no column called 'return'.", call. = FALSE)
  if (anyNA(returns) || any(returns == 0)) stop(file, " has gaps or zeros, which the packages treat differently.", call. = FALSE)
  returns
}

# Runs the Release build (or the program that SVFAST names) and times the whole process.
run_svfast <- function(folder, ...) {
  program <- Sys.getenv("SVFAST", file.path(folder, "../../tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli"))
  seconds <- system.time(json <- system2(program, shQuote(c(..., "--json")), stdout = TRUE))[["elapsed"]]
  if (!is.null(attr(json, "status"))) stop("svfast failed; is it built? Run: dotnet build -c Release", call. = FALSE)
  field <- function(name) as.numeric(sub(".*: ([-+0-9.E]+),?$", "\\1", grep(sprintf('"%s": [-0-9]', name), json, value = TRUE)))
  list(seconds = seconds, field = field)
}
