# Tables 1, 2, 4 and 5 of MacLennan et al., IWC paper SC/68B/HIM/01, as printed.
# Run from the repository root: Rscript data-raw/entanglement-published.R

read_printed <- function(text) utils::read.table(text = text, header = TRUE)

table_1 <- read_printed("
district      region creel_under10m creel_over10m active_proportion vessels
Aberdeen      E       77   5  0.5   43.1
Anstruther    E       82   1  0.6   46.7
Buckie        E       52   1  0.5   28.4
Eyemouth      E       76   2  0.9   70.4
Fraserburgh   E       95   1  1.0   94.8
Peterhead     E       60   2  1.0   62.0
Scrabster     N       84   8  0.9   81.6
Orkney        N       84  26  0.9   99.2
Shetland      N      119   3  0.6   72.4
Stornoway     W      162  13  0.7  118.9
Ayr           W       68   4  1.0   72.0
Campbeltown   W       86   6  0.8   76.6
Kinlochbervie W       15   0  0.8   11.5
Lochinver     W       10   1  1.0   11.0
Mallaig       W       29   1  0.7   21.0
Oban          W       66  14  1.0   76.0
Portree       W       84  10  0.7   69.6
Ullapool      W       74  10  0.8   66.8
")

table_4 <- read_printed(paste(
  "district interviews interviewed_proportion depth_m gear_km",
  "minke minke_estimate humpback humpback_estimate
Aberdeen     12  0.28   37  18.5   0   0.0  0   0.0
Anstruther    7  0.15   49   8.1   0   0.0  0   0.0
Buckie        2  0.07   38  11.7   0   0.0  0   0.0
Campbeltown  15  0.20   80  16.7  10  51.1  2  10.2
Eyemouth     12  0.17   30  11.3   1   5.9  0   0.0
Fraserburgh   6  0.06   42   1.9   1  15.8  0   0.0
Lochinver     1  0.09  146  26.5   2  22.0  0   0.0
Oban         11  0.14  105  25.7   3  20.7  0   0.0
Orkney       12  0.12   56  22.8   8  66.1  2  16.5
Peterhead     4  0.06   46  10.9   1  15.5  0   0.0
Portree      28  0.40  146  25.8  12  29.8  2   5.0
Scrabster    22  0.27   47  20.9   4  14.8  1   3.7
Shetland      8  0.11   55  15.9   3  27.1  2  18.1
Stornoway    10  0.08   54  12.5   2  23.8  0   0.0
Ullapool      7  0.10  145  35.5   3  28.6  0   0.0
"
))

scottish_districts <- merge(table_1, table_4, all.x = TRUE)
scottish_districts$interviews[is.na(scottish_districts$interviews)] <- 0L

scottish_regions <- read_printed("
species  region interviews vessels whales estimate var_whales lcl ucl
minke    E       43   345.4   3   24.1    2.8    8.7   66.7
minke    N       42   253.1  15   90.4   29.5   45.4  179.9
minke    W       72   418.9  32  186.2   58.7  117.2  295.7
minke    Total  157  1017.4  50  300.7  541.9  258.7  350.2
humpback E       43   345.4   0    0.0    0.0    0.0    0.0
humpback N       42   253.1   5   30.1    4.3   13.8   65.9
humpback W       72   418.9   4   23.3    5.7    7.9   68.8
humpback Total  157  1017.4   9   53.4   59.4   40.4   70.9
")

scottish_lists <- read_printed("
species   n1  outside  aquaculture  n2  n2_dated  m2
humpback  10  6        1             9  NA        2
minke     24  4        0            50  26        0
")

for (name in c("scottish_districts", "scottish_regions", "scottish_lists")) {
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "bzip2")
}
