# The golf tees of mrds as one flat file, with two rows a group.
golf_tees <- function() {
  tees <- peer_data("book.tee.data", "mrds")
  rows <- merge(tees$book.tee.dataframe, tees$book.tee.obs) |>
    merge(tees$book.tee.samples) |>
    merge(tees$book.tee.region)
  rows <- rows[order(rows$object, rows$observer), ]
  transform(rows, sex = factor(sex), exposure = factor(exposure), observer = factor(observer))
}

# Ten lines, from which two observers see groups independently, and less well in a rough sea.
simulate_two_observers <- function(n = 400) {
  line <- sample(10, n, replace = TRUE)
  groups <- data.frame(
    object = seq_len(n), distance = stats::runif(n), Region.Label = "sea", Area = 200,
    Sample.Label = line, Effort = 10, rough = line %% 2
  )
  rows <- rbind(cbind(groups, observer = 1), cbind(groups, observer = 2))
  rows$detected <- stats::rbinom(2 * n, 1, stats::plogis(1.5 - 3 * rows$distance - rows$rough))
  rows[stats::ave(rows$detected, rows$object) > 0, ]
}
