#' Whale entanglements in Scottish creel gear, as published
#'
#' The figures that MacLennan et al. print, from the Scottish Entanglement Alliance's interviews
#' with 157 creel fishers in 2018 and 2019, and from the records of the Scottish Marine Animal
#' Stranding Scheme, British Divers Marine Life Rescue and others. Nothing is corrected here:
#' `vignette("entanglement")` shows which of the estimates are wrong, and why.
#'
#' @format `scottish_districts` joins Tables 1 and 4, with a row for each of 18 fishery districts.
#' Three had no interview, and their columns from `interviewed_proportion` on are `NA`.
#'
#' | Column | Meaning |
#' |---|---|
#' | `district`, `region` | the district, and its coast: `E`, `N` or `W` |
#' | `creel_under10m`, `creel_over10m` | creel vessels registered in 2017, by length |
#' | `active_proportion`, `vessels` | the share, and the number, estimated to be active |
#' | `interviews`, `interviewed_proportion` | interviews, and their share of active vessels |
#' | `depth_m`, `gear_km` | the mean depth and length of the gear |
#' | `minke`, `humpback` | whales reported from the ten years before |
#' | `minke_estimate`, `humpback_estimate` | the paper's estimates for the whole district |
#' @source Tables 1, 2, 4 and 5 of the paper below.
#' @references MacLennan, E., Leaper, R., Brownlow, A., Calderan, S., Jarvis, D., Hartny-Mills, L.
#'   and Ryan, C. Estimates of humpback and minke whale entanglements in Scotland. Paper
#'   SC/68B/HIM/01, International Whaling Commission.
#' @seealso [simulated_interviews] for made-up records with the same totals.
#' @examples
#' head(scottish_districts)
#' scottish_regions
#' scottish_lists
#' @name scottish_districts
#' @usage scottish_districts
#' @docType data
#' @keywords datasets
NULL

#' @format `scottish_regions` is Table 5, with a row for each species and region, and their totals.
#'
#' | Column | Meaning |
#' |---|---|
#' | `species`, `region` | `minke` or `humpback`; `E`, `N`, `W` or `Total` |
#' | `interviews`, `vessels` | interviews; active vessels in the districts that had any |
#' | `whales`, `var_whales` | whales reported, and the printed variance |
#' | `estimate`, `lcl`, `ucl` | the paper's estimate, with its 95% log-normal interval |
#'
#' In a row of totals, `var_whales` is the figure that the paper used as the variance of `estimate`.
#' @rdname scottish_districts
#' @name scottish_regions
#' @usage scottish_regions
#' @docType data
NULL

#' @format `scottish_lists` has the counts of Table 2, with a row a species.
#'
#' | Column | Meaning |
#' |---|---|
#' | `species` | `humpback` or `minke` |
#' | `n1`, `outside` | creel incidents on record from 2008 to 2019, and from other years |
#' | `aquaculture` | incidents at fish farms |
#' | `n2`, `n2_dated` | whales reported in interviews, and the minke whales with a rough date |
#' | `m2` | whales on both lists; for minke whales, among those with a date |
#' @rdname scottish_districts
#' @name scottish_lists
#' @usage scottish_lists
#' @docType data
NULL

#' Simulated interviews and incident records
#'
#' Made-up records for examples. They add up to the totals in [scottish_districts] and
#' [scottish_lists], but no row is a real fisher, whale or incident. The ports are fictional, and
#' lie on one meridian. Differences within a district mean nothing.
#'
#' @format `simulated_interviews` has a row for each of 157 interviews.
#'
#' | Column | Meaning |
#' |---|---|
#' | `interview`, `district`, `region` | its number, district and coast |
#' | `lat`, `lon`, `radius_km` | the port, and how far from it the vessel fishes |
#' | `interview_date` | the day of the interview |
#' | `depth_m`, `gear_km`, `part_time` | the gear's depth and length; whether fishing is part time |
#' | `minke`, `humpback` | whales reported from the ten years before |
#' @source Simulated by `data-raw/entanglement-simulated.R` in the package's sources.
#' @examples
#' head(simulated_interviews)
#' head(simulated_interview_whales)
#' head(simulated_incidents)
#' @name simulated_interviews
#' @usage simulated_interviews
#' @docType data
#' @keywords datasets
NULL

#' @format `simulated_interview_whales` has a row for each of the 59 whales in those interviews,
#' with the columns from `interview` to `interview_date` and these:
#'
#' | Column | Meaning |
#' |---|---|
#' | `id`, `species` | the whale, and `minke` or `humpback` |
#' | `date` | a day, season or year as text, or `NA` |
#' | `outcome` | `dead` or `alive` |
#' | `gear_part` | `ground line`, `vertical line` or `unknown` |
#' @rdname simulated_interviews
#' @name simulated_interview_whales
#' @usage simulated_interview_whales
#' @docType data
NULL

#' @format `simulated_incidents` has a row for each of 45 incident records. `IH01` and `IH02` are
#' the same whales as `WH01` and `WH02` in the interviews.
#'
#' | Column | Meaning |
#' |---|---|
#' | `id`, `species` | the record, and `minke` or `humpback` |
#' | `lat`, `lon`, `date` | where and when the whale was found |
#' | `gear` | `creel` or `aquaculture` |
#' @rdname simulated_interviews
#' @name simulated_incidents
#' @usage simulated_incidents
#' @docType data
NULL
