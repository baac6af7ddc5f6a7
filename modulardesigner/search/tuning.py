"""The constants that steer the search. None of them can make a result wrong, only better or worse.

They were chosen on the families of benchmarks/README.md. Temperatures, slack and penalties are in fees: 1 is the
price of one more module. The kernels freeze these values when they are compiled.
"""

# --- Threads ---

MOST_THREADS = 8
# With `iterations` there are this many chains on every machine, so that a run repeats anywhere.
REPEATABLE_CHAINS = 2
# The integer programme gains much from a good design to start from.
SECONDS_BEFORE_PROOF = 0.1

# --- The first design: meeting limits ---

# Effort for each second of the search's time, up to a most. It is counted and not timed, so that a run repeats.
REPAIR_MOVES_PER_SECOND, EXHAUSTIVE_STEPS_PER_SECOND, MOST_SECONDS_FOR_LIMITS = 300_000, 6_000, 30
# Moves for each line of a product: the least, a quick try, and the most.
LEAST_REPAIR_EFFORT, QUICK_REPAIR_EFFORT, MOST_REPAIR_EFFORT = 3, 30, 1000
# Every build of a product is tried only up to this many lines.
LARGEST_EXHAUSTED = 14
# The share of the search's time, up to a most, for how near to its limits a product that misses them can come.
REACH_SHARE, MOST_SECONDS_FOR_REACH = 1 / 8, 10
# Plain descent comes first, as it disturbs a nearly good build least. The heat is in changes of one module.
REPAIR_DESCENT_SHARE, REPAIR_HEAT = 0.25, 0.3
# Lowering a figure weighs this much beside meeting the other limits, and has every other spell of moves to itself.
GOAL_WEIGHT, REPAIR_SPELL = 1e-4, 256
# A module that no product has yet weighs this much, so that repaired products share theirs.
NEW_MODULE_WEIGHT = 0.2
# A failure limit is best met with pairs, so a move often looks, with so many tries, for lines that are in none.
UNPAIRED_CHANCE, UNPAIRED_TRIES = 0.6, 12
# Where rules say what joins, the second line of a move, here and in slots, mostly joins the first.
JOINED_CHANCE = 0.7
# Where a line has them, the chances of trying a listed module and another source.
REPAIR_LISTED_CHANCE, REPAIR_SOURCE_CHANCE = 0.3, 0.3
# Else: a line joins another's group, two swap, two form a new group, one leaves, or two groups merge.
REPAIR_MOVES = (0.45, 0.15, 0.2, 0.1, 0.1)

# --- A chain's rounds ---

# Shares of the budget. Rounds grow fast in the opening, and stop growing at the longest. After the last fresh start,
# only the best design is worked on.
OPENING, LONGEST_ROUND, LAST_FRESH_START = 0.1, 0.07, 0.75
FAST_GROWTH, SLOW_GROWTH = 1.5, 1.1
# After this many rounds without a gain a design is given up: for the best one with this chance, else for a fresh start.
PATIENCE, RETURN_CHANCE = 2, 0.5
# The moves of the first round: so many for each entry, and so many besides.
MOVES_PER_ENTRY, LEAST_MOVES = 2, 3000
# Each round draws its first temperature from this range, since families differ in what suits them. It then cools, and
# is frozen for the rest.
HEATS, COOLED, FROZEN, COOLING_SHARE = (0.25, 1.2), 0.06, 0.004, 0.85
# Where one product's cost outweighs a fee, some rounds are as hot as that cost.
HOT_ROUND_CHANCE = 0.25
# Without fees, this share of what one product gains or loses by a change takes their place.
FEE_WITHOUT_FEES = 0.1
# Some rounds first pull products toward the most used modules, which empties the others: the chance, the pull, its
# temperature, its moves beside a round's, and the most that it may take of the budget that is left.
PULL_CHANCE, PULL, PULL_HEAT, PULL_LENGTH, PULL_SHARE = 0.3, 0.3, 0.2, 0.4, 0.35

# --- The start from slots ---

# The moves of the first start, and the most that a start may take of the budget that is left.
SLOT_MOVES_PER_LINE, SLOT_SHARE = 40, 0.3
SECONDS_BETWEEN_SLOT_POSTS = 1.0
# The first start's sample has so many products of each range, and so many of each line.
SLOT_SAMPLE, SAMPLED_USES = 1024, 4
# Two lines are of one range if each is in this share of the other's products. A line is at home in the range that has
# this share of its uses.
RANGE_LINK, HOME_SHARE = 0.25, 0.8
# An option of up to so many variants, one of which every product has, is looked for with so many steps.
SMALL_OPTION, OPTION_SEARCH_STEPS = 16, 200
# The temperature, and the penalty for one step beyond a limit: first and last.
SLOT_HEATS, SLOT_PENALTIES = (0.4, 0.1), (0.3, 4.0)
# A whole slot joins another, one or two lines leave for an empty one, two lines swap, or one joins another's slot.
SLOT_MOVES = (0.05, 0.17, 0.42, 0.36)
# For a share of the stage only whole options move. After it, a line moves alone with this chance. Starts take the
# shares in turn: the first keeps a large option together, and the second finds designs that cut across options.
WHOLE_OPTIONS_SHARES, ALONE_CHANCE = (0.6, 0.0), 0.3
# The chances that a line is drawn by its use and not evenly, that the other line is one of the same product, and that a
# line with a choice changes its source instead.
BY_USE_CHANCE, SAME_PRODUCT_CHANCE, SLOT_SOURCE_CHANCE = 0.7, 0.9, 0.15
# A guess at the most that a move wins back besides fees: the least, the most at full weight, and the weight beyond.
LEAST_HOPE, FULL_HOPE, FURTHER_HOPE = 0.5, 8.0, 0.2

# --- Moves on the pool ---

# Drop, reroute, pass on, merge, adopt a listed module, adopt a twin, switch a source.
MOVE_WEIGHTS = (0.4, 0.3, 0.3, 0.05, 0.05, 0.05, 0.15)
# The search for a cover places so many modules. It evicts a few, rarely many more: without a cap it would spend itself
# on one long chain of evictions.
PLACEMENTS, EVICTIONS, FURTHER_EVICTIONS = 25, 3, 5
# Before inventing a module for the rest, a drop scatters fewer than so many others, or absorbs a neighbour.
INVENTION_TRIES, SCATTERED_MODULES, SCATTER_TRIES, ABSORB_CHANCE = 3, 3.5, 4, 0.15
# A drop invents only with nearly a fee left to spend. That is usually better spent than on an unused loose part or
# listed module, which it therefore opens only now and then.
INVENTION_BUDGET, LESS_THAN_A_FEE, OPENING_CHANCE = 0.9, 0.999, 0.05
# Now and then a drop counts on a second module falling out of use on the way.
SECOND_DROP_CHANCE = 0.3
# How far above the acceptable cost a move may go on its way.
DROP_SLACK, PASS_SLACK, ADOPT_SLACK = 0.5, 2.0, 3
# A reroute changes one product, and not all that are alike in that place.
ONE_PRODUCT_CHANCE = 0.3
ADOPT_INVENTS_CHANCE, ADOPT_EVERYWHERE_CHANCE = 0.5, 0.7
# What is passed on: the whole module, one line, a random half, what it has in common with another module, or the rest.
PASSED_PARTS = (0.25, 0.35, 0.1, 0.15, 0.15)
# Where: beside one neighbour, in all users of the module, or in every product that has the leading line.
PASS_SCOPES = (0.5, 0.3, 0.2)
STAND_ALONE_CHANCE, EXCHANGE_CHANCE = 0.25, 0.5
# A merge prefers a best seller, by so many further draws. It takes the whole product, or three modules and a few more.
BEST_SELLER_DRAWS, WHOLE_PRODUCT_CHANCE, FURTHER_MERGED = 3, 0.3, 6
# A source changes in one product, in one module, in every module, or for all of its supplier's components.
SWITCH_SCOPES = (0.1, 0.4, 0.4, 0.1)
SECOND_SWITCH_CHANCE, ANY_SOURCE_CHANCE = 0.3, 0.2

# --- Bounds: which to work on ---

# Steps of elimination for all ranks together. A step counts once more for every so many products.
RANK_EFFORT, PRODUCTS_PER_RANK_STEP = 1_500_000, 4_000
# So many of the most demanding products are tried, each with the rank of what it lacks.
DEMANDING_PRODUCTS = 12
# The most of the search's time for which each takes a core from the annealing.
RELAXATION_SHARE, NARROWING_SHARE = 0.35, 0.15
LEAST_SECONDS_FOR_RELAXATION = 2
# A large family gains most from the first starts on all cores, so the relaxation waits for those.
SHARE_BEFORE_RELAXATION, MOST_SECONDS_BEFORE_RELAXATION = 0.55, 6
# The integer programme is built, and then solved, only if it has so few columns for each second of the search.
COLUMNS_LISTED_PER_SECOND, COLUMNS_SOLVED_PER_SECOND, COLUMNS_ALWAYS_AFFORDABLE = 3_000, 400, 15_000
# A programme as small as this is relaxed faster as it stands than by generating its modules.
FEW_COLUMNS_PER_ENTRY = 20
# Narrowing ends after so many rounds, or at so many columns. It rules out nothing while the best design is so many fees
# above the bound, so an affordable programme then goes straight to HiGHS.
NARROWING_ROUNDS, NARROW_ENOUGH, TOO_FAR_TO_NARROW = 16, 3_000, 40
# Independent parts of the integer programme go to HiGHS together up to about this size.
COLUMNS_PER_BATCH = 500

# --- Bounds: the relaxation ---

# The sizes of the samples. Memory limits them too: tables have a cell for each product and line, or product and stem.
SAMPLED_ENTRIES, MOST_SAMPLED_PRODUCTS = (2_500, 8_000, 25_000), 2_000
MOST_LINE_CELLS, MOST_STEM_CELLS = 800_000, 8_000_000
# A sample is left after so many rounds that each gain less than this share.
IDLE_ROUNDS, GAIN_OF_A_ROUND = 12, 0.001
# Stems grow when the bound is this near to the programme's cost, unless their last growth gained less than that.
NEARLY_SOLVED, GAIN_OF_A_LENGTH = 0.05, 0.005
# The fees of the module that could hold anything, the growth of a product's stretches, and the bands of components.
STOPGAP_FEES, STRETCH_GROWTH, RANK_BANDS = 3, 1.7, 40
# The search for stems has so many steps. It passes over those that are overpaid by less than the least, or by less than
# this share of the most so far.
MOST_BIDS, BIDS_BETWEEN_CHECKS, LEAST_OVERPAID, OVERPAID_SHARE = 30_000_000, 1_000_000, 0.002, 0.3
# A round adds so many stems. An idle stem, and an idle use of one, stay while they are so near to paying.
NEW_STEMS, STEM_MARGIN, USE_MARGIN = 3_000, 0.1, 0.01
# A round of the first-order method, and the step of a column that is not in use beside that of one which is.
RESTARTS, STEPS_PER_RESTART, TERMS_BETWEEN_CHECKS, IDLE_SPAN = 2, 50, 5_000_000, 0.1
# The prices' steps over the columns': their range, their start, and how quickly they follow the one that moves more.
LEAST_BALANCE, FIRST_BALANCE, MOST_BALANCE, REBALANCING = 0.03, 0.3, 3.0, 0.1

# --- Memory ---

# The pool's first size, in 64-bit words. A snapshot of the best design that is not cheap waits for the end of a batch.
POOL_WORDS, CHEAP_SNAPSHOT_WORDS = 12_000_000, 20_000
# For each product. Only a component on many lines has more ways to make one listed module.
GROUPS_PER_LISTED_MODULE = 4
