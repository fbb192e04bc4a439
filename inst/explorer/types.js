// The shapes of the data that the modules share. R/explorer-*.R writes a Page.

/**
 * @typedef {string | number} Key The name of a cell, a period or a fishery.
 * @typedef {[number, number]} Point
 * @typedef {Point[][]} Polygon An outer ring and its holes. A ring does not repeat its first point.
 * @typedef {{cell: Key[], period?: Key[], fishery?: Key[]}} Group Every pair of these.
 * @typedef {{name: string, where: Group[], isListed: boolean}} Zone
 * @typedef {{kind: string, words: string}} Block A reason why a cut may be too large.
 * @typedef {"endline" | "groundline"} Part
 * @typedef {Float64Array} Numbers
 */

/**
 * @template T
 * @typedef {Generator<void, T, void>} Work A calculation that pauses now and then.
 */

/**
 * @typedef {object} Grid
 * @property {Key[]} cells
 * @property {Numbers} x The centres, in degrees or in the units of a flat map.
 * @property {Numbers} y
 * @property {Numbers} width The rectangle about each centre that is the cell, or holds its shape.
 * @property {Numbers} height
 * @property {Polygon[][] | null} shapes
 * @property {Numbers[]} space The centres in three dimensions, in km.
 * @property {Numbers} within How far apart the pieces of each cell are, in km.
 * @property {{centre: number, radius: number} | null} globe
 * @property {number} aspect The length of a unit north over that of a unit east.
 * @property {number} kmPerX
 * @property {Point[][]} land
 */

/**
 * @typedef {object} Rows The gear of each cell, period and fishery.
 * @property {Numbers} cell
 * @property {Numbers} layer A period and a fishery, within which gear moves.
 * @property {Numbers} whale Its place among the whales.
 * @property {Numbers} period
 * @property {Numbers} fishery
 * @property {Numbers} lines
 * @property {Numbers} threat
 * @property {Numbers | null} groundline If absent, it is as the lines.
 * @property {Numbers | null} value If absent, it is as the lines.
 * @property {Numbers | null} traps
 */

/**
 * @typedef {object} Lognormal A site has one normal error, and a column is a site with one CV.
 * @property {number} range
 * @property {number} persistence
 * @property {Numbers} column For each row of whales.
 * @property {Numbers} site For each column.
 * @property {Numbers} cv
 * @property {Numbers} cell For each site.
 * @property {Numbers} period
 * @property {Numbers} east For each cell, in km.
 * @property {Numbers} north
 */

/**
 * @typedef {object} Errors
 * @property {number} count The number of draws of the whales.
 * @property {boolean} isSample Whether they differ from those that R uses.
 * @property {Lognormal} [lognormal]
 * @property {{low: Numbers, step: Numbers, codes: string}} [stored] A draw is (low + step code)^2.
 */

/**
 * @typedef {object} Bundle Rules that need no map, and how a cut in mapped risk counts beside them.
 * @property {string} key It is "" for no such rules.
 * @property {number} base The cut in deaths is base + slope x the cut in mapped risk.
 * @property {number} slope
 * @property {Numbers} baseDraws
 * @property {Numbers} slopeDraws
 * @property {Numbers | null} needed Draws of the cut in mapped risk that is needed, rising.
 * @property {boolean} isDrawn Whether the base or the slope is uncertain.
 * @property {boolean} isCredited
 * @property {boolean} takesGearRules
 * @property {{properties: object}[]} features
 * @property {string} words
 * @property {number | null} price
 * @property {Block[]} blocks
 */

/**
 * @typedef {object} Standard
 * @property {number | null} needed The cut that is needed. Above 1, none is enough.
 * @property {number} maxRisk
 * @property {boolean} isAssessed
 * @property {boolean} isCredited Whether a cut in mapped risk is known to be one in deaths.
 * @property {string[]} blocks The assessment's, under which nothing is enough.
 * @property {Block[]} mapBlocks
 * @property {string[]} accepted The kinds of block that the analyst has lifted.
 * @property {string[]} sparedKinds Those that do not hold for a rule that acts alike everywhere.
 * @property {string[]} doubts
 * @property {string[]} assumptions
 */

/**
 * @typedef {object} Fixed An option that R worked out.
 * @property {string} name
 * @property {string} words
 * @property {Figures} figures
 * @property {number} low
 * @property {number} high
 * @property {number | null} chance
 * @property {number} worse
 * @property {boolean | null} enough
 * @property {Block[]} blocks Those of its own that may keep it from being enough.
 * @property {Numbers} lines
 * @property {Numbers} risk
 */

/**
 * @typedef {object} Page
 * @property {string} id
 * @property {Grid} grid
 * @property {Rows} rows
 * @property {Key[] | null} periods
 * @property {string[]} periodNames
 * @property {boolean} hasMonths Whether a rule may name a period as a month.
 * @property {Key[] | null} fisheries
 * @property {string} unit What lines are counted in.
 * @property {boolean} hasValue
 * @property {Numbers} whales
 * @property {Numbers[]} shrunk The whales, shrunk in each way that allows for their error.
 * @property {Errors} errors
 * @property {{name: Part, share: number, draws: Numbers}[]} parts
 * @property {Zone[]} zones
 * @property {unknown[]} options The analyst's, as GeoJSON.
 * @property {boolean[]} drawn Whether each may have been drawn round the highest estimates.
 * @property {Fixed[]} fixed
 * @property {Bundle[]} bundles
 * @property {Standard} standard
 */

/**
 * @typedef {"close_area" | "reduce_gear" | "lengthen_trawls" | "modify_gear"} Kind
 *
 * @typedef {object} Rule With no polygons, zones or where, it applies everywhere.
 * @property {Kind} kind
 * @property {string} name
 * @property {Polygon[] | null} polygons
 * @property {string[] | null} zones
 * @property {Group[] | null} where
 * @property {Key[] | null} when
 * @property {Key[] | null} fishery
 * @property {Record<string, [number, number]>} ranges The settings that may be uncertain.
 * @property {number} decay
 * @property {number | null} reach
 * @property {number} traps
 * @property {number} endlines
 * @property {Part[]} part
 * @property {string} prevents
 * @property {number | null} price
 * @property {number} optimism How far the estimates flatter a closure that was searched for.
 * @property {Block[]} blocks
 */

/**
 * @typedef {object} Option
 * @property {string} name
 * @property {Rule[]} rules
 * @property {string} bundle
 * @property {number | null} fixed Its place among the page's fixed answers.
 *
 * @typedef {{options: Option[], active: number}} State
 */

/**
 * @typedef {object} Figures
 * @property {number} cut
 * @property {number} moved
 * @property {number} removed
 * @property {number} touched
 * @property {number | null} cost
 * @property {boolean} isPriced
 * @property {boolean} isCredited
 */

/**
 * @typedef {object} Judgement
 * @property {"enough" | "short" | "close" | "blocked" | "unjudged"} verdict
 * @property {number} low
 * @property {number} high
 * @property {number | null} chance
 * @property {number} worse The chance that risk rises.
 * @property {string[]} blocks
 * @property {number | null} fairCut The cut on shrunk whales, if the verdict turns on it.
 */

/**
 * @typedef {object} Closing What the closures of an option do, in mapped risk.
 * @property {number} cut
 * @property {number} cutIfOpen
 * @property {number} cutIfRemoved
 * @property {boolean} strands
 * @property {boolean} closesAll
 */

/**
 * @typedef {object} Outcome Its parts are filled in as they become known.
 * @property {string} [fault] Why it cannot be worked out.
 * @property {Figures} [figures]
 * @property {{lines: Numbers, risk: Numbers}} [after] For each row, with today's risk adding to 1.
 * @property {Closing} [closing]
 * @property {string[]} [idle] The names of the rules that meet no gear.
 * @property {Judgement} [judgement]
 */

export {};
