#' The file that writing to `file` should make or replace, or an error if it must not
#' @inheritParams write_report
#' @return The path at the end of any links.
#' @noRd
report_target <- function(file, overwrite) {
  target <- follow_links(path.expand(file))
  if (dir.exists(target)) {
    stop_cetastat("{.arg file} {.file {file}} is a folder, not a file.", "file")
  }
  if (!dir.exists(dirname(target))) {
    stop_cetastat("The folder {.file {dirname(target)}} does not exist.", "file")
  }
  if (file.exists(target) && !overwrite) {
    stop_cetastat(c(
      "{.file {file}} already exists.",
      i = "Choose another {.arg file}, or give {.code overwrite = TRUE}."
    ), "exists")
  }
  if (file.exists(target) && is_read_only(target)) {
    stop_cetastat(c(
      "{.file {file}} is read-only, so it is not replaced.",
      i = "Choose another {.arg file}, or allow writing to this one."
    ), "file")
  }
  if (!takes_new_files(dirname(target))) {
    stop_cetastat(c(
      "The folder {.file {dirname(target)}} cannot be written to.",
      i = "Choose a {.arg file} in another folder, or allow writing to this one."
    ), "file")
  }
  target
}

# Only trying tells, since permissions say nothing of a read-only disk or a network share.
takes_new_files <- function(folder) {
  trial <- tempfile(".cetastat-", folder)
  on.exit(unlink(trial))
  file.create(trial, showWarnings = FALSE)
}

# A link may lead to a file that is yet to be made, which `normalizePath()` would not follow.
follow_links <- function(file) {
  path <- file
  for (step in 1:40) {
    to <- Sys.readlink(path)
    if (is.na(to) || !nzchar(to)) {
      return(path)
    }
    path <- if (startsWith(to, "/")) to else file.path(dirname(path), to)
  }
  stop_cetastat("{.file {file}} is a link that leads in a circle.", "file")
}

# The system lets root write to anything, so the file's own mark counts too.
is_read_only <- function(file) {
  file.access(file, 2) != 0 || (file.mode(file) & as.octmode("222")) == 0
}

#' Write a file whole or not at all, keeping the permissions of one that it replaces
#'
#' It is written beside its target and then renamed, so that a full disk or an interrupt changes
#' nothing. The draft of a private file is never open to others.
#'
#' @param contents (`character(1)` or `raw`) What it holds.
#' @param file (`character(1)`) From `report_target()`.
#' @noRd
write_whole_file <- function(contents, file) {
  if (is.character(contents)) contents <- charToRaw(enc2utf8(contents))
  draft <- tempfile(".cetastat-", dirname(file))
  on.exit(unlink(draft))
  old <- file.info(file)
  if (!is.na(old$mode)) {
    mask <- Sys.umask("077")
    on.exit(Sys.umask(mask), add = TRUE)
  }
  failure <- rlang::catch_cnd(classes = c("warning", "error"), {
    writeBin(contents, draft)
    if (is.na(old$mode)) file.rename(draft, file) else replace_file(file, draft, old)
  })
  if (!is.null(failure)) {
    stop_cetastat("{.file {file}} could not be written.", "file", parent = failure)
  }
}

# R cannot give the draft another owner or group, and the old permissions would then admit other
# people. Such a file is written over instead, now that the disk is known to hold the text.
replace_file <- function(file, draft, old) {
  owners <- intersect(c("uid", "gid"), names(old))
  if (all(unlist(file.info(draft)[owners]) == unlist(old[owners]))) {
    Sys.chmod(draft, old$mode, use_umask = FALSE)
    file.rename(draft, file)
  } else if (!file.copy(draft, file, overwrite = TRUE, copy.mode = FALSE)) {
    stop("It could not be written over.", call. = FALSE)
  }
}
