# A fit of two observers beside mrds::ddf(), in CPU time, on the golf tees and the Antarctic seals.
library(cetastat)
source("bench/helpers/measure.R")
utils::data("book.tee.data", package = "mrds")
tees <- transform(book.tee.data$book.tee.dataframe, sex = factor(sex), observer = factor(observer))
seals <- read.csv(file.path(Sys.getenv("CETASTAT_SHARED", "../shared"), "data/crabeater_seals.csv"))
seals <- transform(seals, distance = distance / 1000, side = factor(side), vis = factor(vis))

cases <- list(
  tees = list(data = tees, width = 4, conditional = ~distance, formula = ~1),
  "tees, covariates" = list(
    data = tees, width = 4, conditional = ~ distance + size, formula = ~sex
  ),
  "seals, covariates" = list(
    data = seals, width = 0.7, conditional = ~ distance + side, formula = ~vis
  )
)
methods <- list(
  io = c("independent", "point"), io.fi = c("independent", "full"), trial = c("trial", "point"),
  trial.fi = c("trial", "full")
)

time_case <- function(case, method) {
  theirs <- list(
    dsmodel = eval(bquote(~ mcds(key = "hn", formula = .(case$formula)))),
    mrmodel = eval(bquote(~ glm(link = "logit", formula = .(case$conditional)))),
    data = case$data, method = method, meta.data = list(width = case$width)
  )
  kind <- methods[[method]]
  ours <- list(case$data, case$width, case$conditional, design = kind[1], independence = kind[2])
  if (kind[2] == "point") ours$formula <- case$formula
  seconds <- mapply(function(fit, arguments) {
    quietly(do.call(fit, arguments))
    quietly(seconds_a_call(function() do.call(fit, arguments)))
  }, list(fit_double_observer, mrds::ddf), list(ours, theirs))
  data.frame(
    method, ms = 1000 * seconds[1], mrds_ms = 1000 * seconds[2], ratio = seconds[2] / seconds[1]
  )
}

rows <- lapply(cases, function(case) do.call(rbind, lapply(names(methods), time_case, case = case)))
print(do.call(rbind, rows), digits = 3)
