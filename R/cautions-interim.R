# INTERIM: cautions as text, for the modules that do not have types yet.
interim_cautions <- function(all, severity = "doubt") {
  for (i in which(vapply(all, is.character, NA))) {
    kind <- rlang::names2(all)[i]
    all[[i]] <- list(
      type = "stored_words", kind = kind, severity = severity, facts = list(words = all[[i]])
    )
  }
  all
}

warn_caution <- function(text, kind) {
  signal_cautions(stats::setNames(as.character(text), kind))
}

inform_caution <- function(text, kind) {
  signal_cautions(interim_cautions(stats::setNames(list(as.character(text)), kind), "note"))
}

keep_cautions <- function(data, code) {
  result <- with_raised_cautions(code)
  set_cautions(result, merge_cautions(cautions_of(data), cautions_of(result)))
}
