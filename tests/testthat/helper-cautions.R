# The kinds of caution by which a result keeps a stock from being cleared.
blocks_of <- function(x) {
  cautions <- cautions_of(x)
  unique(names(cautions)[caution_field(cautions, "severity") == "block"])
}
