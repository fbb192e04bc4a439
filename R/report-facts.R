# Each fact stands once in a report. A section states its sentences, figures and tables under keys,
# and the first section to state a key keeps it. An assessment speaks first, so the results that it
# was built from add only their evidence.

#' The keys of everything that a section states: for each of its fields, a list of them
#' @param section (`list`) From `result_sections()`.
#' @noRd
section_keys <- function(section) {
  fields <- c("finding", "items", "doubts", "figures", "tables", "diagnostics")
  own <- Map(function(statements, field) {
    lapply(seq_along(statements), function(i) {
      marked <- if (is.list(statements)) attr(statements[[i]], "facts") else names(statements)[i]
      if (any(nzchar(marked))) marked else paste(section$id, section$chapter, field, i)
    })
  }, section[fields], fields)
  # A survey and the assessment built on it share their notes, but a second survey has its own.
  shared <- lapply(section[c("remarks", "notes")], function(text) {
    as.list(sprintf("%d %s", section$ordinal, text))
  })
  c(own, shared)
}

#' Sections without what has been stated before them
#' @param sections (`list`) From `result_sections()`, in the order in which they are read.
#' @noRd
state_once <- function(sections) {
  keys <- lapply(sections, section_keys)
  turns <- order(vapply(sections, function(x) 2 * x$is_fallback - x$is_whole, 0))
  for (turn in seq_along(turns)) {
    i <- turns[turn]
    before <- turns[seq_len(turn - 1)]
    stated <- unlist(keys[before[vapply(sections[before], speaks_for, NA, sections[[i]])]])
    for (field in names(keys[[i]])) {
      is_stated <- vapply(keys[[i]][[field]], function(key) all(key %in% stated), NA)
      sections[[i]][field] <- list(sections[[i]][[field]][!is_stated])
    }
  }
  sections
}

# Two results that the author has named apart are different things, even if their numbers agree.
speaks_for <- function(earlier, later) {
  are_apart <- later$is_whole || (earlier$is_named && later$is_named)
  earlier$position == later$position || !are_apart
}
