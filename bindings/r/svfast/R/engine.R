# The engine's calls, its JSON and its tables.

# The condition's class for each status of svfast.h that has one of its own.
status_classes <- c(`1` = "option", `2` = "data", `3` = "file", `4` = "closed", `7` = "unavailable")

raise <- function(status, message) {
  own <- status_classes[as.character(status)]
  stop(errorCondition(message, class = c(if (!is.na(own)) paste0("svfast_", own, "_error"), "svfast_error")))
}

refuse_option <- function(...) raise(1L, paste0(...))

refuse_data <- function(...) raise(2L, paste0(...))

caution <- function(message) warning(warningCondition(message, class = "svfast_warning"))

# Options as a JSON object. A vector with names becomes an object.
encode <- function(options) {
  options <- Filter(Negate(is.null), options)
  if (length(options) > 0 && (is.null(names(options)) || any(names(options) == ""))) {
    refuse_option("An option has no name; write, for example, ess = 400.")
  }
  if (anyDuplicated(names(options))) refuse_option(names(options)[anyDuplicated(names(options))], " is given twice; give it once.")
  members <- Map(to_member, options, names(options))
  if (length(members) == 0) "{}" else as.character(jsonlite::toJSON(members, auto_unbox = TRUE, digits = I(17)))
}

to_member <- function(value, name) {
  flat <- unlist(value)
  is_plain <- is.character(flat) || is.logical(flat) || (is.numeric(flat) && all(is.finite(flat)))
  if (length(flat) > 0 && (!is_plain || anyNA(flat))) refuse_option(name, " has a value that no option takes; give finite numbers or text.")
  if (anyDuplicated(names(value))) refuse_option(name, " has a name twice; give each name one value.")
  if (is.null(names(value))) as.vector(value) else as.list(value)
}

# A long call. Whatever `progress` raises, or an interrupt, first cancels the work and is then raised again here.
run <- function(operation, source, options, progress = NULL) {
  if (!is.null(progress) && !is.function(progress)) refuse_option("progress is not a function; give one of the fraction that is done.")
  failure <- NULL
  poll <- function(fraction) {
    if (!is.null(progress)) tryCatch(progress(fraction), error = function(error) failure <<- error)
    !is.null(failure)
  }
  handle <- .Call(c_run, operation, source, encode(options), poll)
  if (!is.null(failure)) stop(failure)
  if (is.null(handle)) {
    signalCondition(structure(list(), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  if (!is.null(progress)) progress(1)
  handle
}

document_of <- function(handle) jsonlite::parse_json(.Call(c_json, handle))

# The JSON of a new result, whose warnings are issued.
announce <- function(handle) {
  document <- document_of(handle)
  for (message in document$warnings) caution(message)
  document
}

matrix_of <- function(handle, name, index = 0L) {
  table <- .Call(c_table, handle, name, index)
  values <- t(table[[1]])
  values[is.nan(values)] <- NA
  colnames(values) <- unlist(jsonlite::parse_json(table[[2]]))
  values
}

frame_of <- function(handle, name) as.data.frame(matrix_of(handle, name))

square_of <- function(handle, name, index) {
  values <- matrix_of(handle, name, index)
  rownames(values) <- colnames(values)
  values
}

# An object's numbers and text, with names in snake case. A nested object's are named after it, as in kupiec_p_value; arrays are left out.
flatten <- function(members, prefix = "") {
  parts <- Map(function(value, key) {
    name <- paste0(prefix, tolower(gsub("([A-Z])", "_\\1", key)))
    if (!is.list(value)) return(stats::setNames(list(if (is.null(value)) NA else value), name))
    if (!is.null(names(value))) flatten(value, paste0(name, "_"))
  }, members, names(members))
  do.call(c, unname(parts))
}

# A data frame with a row for each object. The member `row_names`, if one is named, labels the rows.
to_frame <- function(objects, row_names = NULL) {
  rows <- lapply(unname(objects), flatten)
  column <- function(name) unlist(lapply(rows, function(row) if (is.null(row[[name]])) NA else row[[name]]))
  columns <- lapply(stats::setNames(nm = unique(unlist(lapply(rows, names)))), column)
  data.frame(columns, row.names = if (length(rows) > 0) row_names, check.names = FALSE)
}
