#include "emu/base/random.h"
#include "tests/support/test.h"
#include "tools/overlay/check.h"
#include "tools/overlay/methods.h"

typedef struct {
    int lower, upper, length;
} Row;

static const Row e1[] = {{2, 3, 2}, {1, 3, 2}, {2, 4, 5}, {0, 4, 2}, {3, 5, 3}, {4, 5, 6}};
static const Row e2[] = {{2, 4, 1}, {2, 7, 2}, {4, 7, 9}, {0, 3, 5},
                         {3, 5, 8}, {0, 2, 7}, {0, 4, 7}};

static Chart *chart_of(const Row rows[], int count)
{
    Chart *chart = chart_new(8, count);
    for (int i = 0; i < count; i++)
        entity_add_stay(chart_add(chart, "x", rows[i].length),
                        (Stay){rows[i].lower, rows[i].upper, 0, rows[i].length});
    return chart;
}

static Fit fit_within(const Chart *chart, Method method, int64_t capacity, int64_t steps)
{
    const bool least = capacity == CHART_LIMIT_HEIGHT;
    const Fit fit = fit_chart(chart, (FitRequest){method, capacity, least, {steps, INT64_MAX}});
    g_autoptr(GError) error = NULL;
    if (fit.addresses != NULL)
        check_allocation(chart, fit.addresses, fit.height, &error);
    assert_no_error(error);
    return fit;
}

static int64_t least_height(const Chart *chart, Method method, int64_t steps)
{
    g_auto(Fit) fit = fit_within(chart, method, CHART_LIMIT_HEIGHT, steps);
    return fit.height;
}

TEST(e1_the_second_pass_reaches_the_lower_bound)
{
    const int64_t wanted[2][6] = {{9, 2, 4, 0, 9, 0}, {9, 7, 2, 0, 7, 0}};
    g_autoptr(Chart) chart = chart_of(e1, 6);
    for (int improvements = 0; improvements < 2; improvements++) {
        g_auto(Fit) fit = fit_within(chart, METHOD_EARNEST, CHART_LIMIT_HEIGHT, improvements);
        ck_assert_int_eq(fit.height, 12 - improvements);
        for (int i = 0; i < chart->count; i++)
            ck_assert_int_eq(fit.addresses[i], wanted[improvements][i]);
    }
}

TEST(e2_earnest_misses_what_the_exact_search_finds)
{
    g_autoptr(Chart) chart = chart_of(e2, 7);
    ck_assert_int_eq(least_height(chart, METHOD_EARNEST, 0), 22);
    ck_assert_int_eq(least_height(chart, METHOD_EARNEST, EFFORT_UNLIMITED), 20);
    ck_assert_int_eq(least_height(chart, METHOD_EARNEST_ALL_ORDERS, EFFORT_UNLIMITED), 19);
    ck_assert_int_eq(least_height(chart, METHOD_EXACT, EFFORT_UNLIMITED), 19);
    g_auto(Fit) fit = fit_within(chart, METHOD_EARNEST, 19, EFFORT_UNLIMITED);
    ck_assert_int_eq(fit.verdict, NOT_FOUND);
}

static void assert_rejected(const Chart *chart, const int64_t addresses[], int64_t capacity,
                            const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert(!check_allocation(chart, addresses, capacity, &error));
    assert_contains(error->message, cause);
}

TEST(the_checker_rejects_each_kind_of_fault)
{
    g_autoptr(Chart) chart = chart_of(e2, 7);
    const int64_t good[] = {7, 9, 0, 14, 11, 7, 0};
    ck_assert(check_allocation(chart, good, 19, NULL));
    assert_rejected(chart, good, 18, "not within the capacity");
    assert_rejected(chart, (const int64_t[]){7, 9, 0, 13, 11, 7, 0}, 19,
                    "overlap in columns 1 to 2");
    chart_add_group(chart, (const int[]){2, 1, 4}, 3, true);
    ck_assert(check_allocation(chart, good, 19, NULL));
    chart_add_group(chart, (const int[]){5, 6}, 2, true);
    assert_rejected(chart, good, 19, "does not lie end to end in its order");
    chart->group_count--;
    g_free(chart->groups[1].members);
    chart->entities[0].alignment = 2;
    assert_rejected(chart, good, 19, "not a multiple of 2");
    chart->entities[0].hand = 8;
    assert_rejected(chart, good, 19, "must be at 8");
    chart->entities[0].highest = 6;
    assert_rejected(chart, good, 19, "no higher than 6");
}

TEST(exclusion_is_not_transitive)
{
    g_autoptr(Chart) chart = chart_of((const Row[]){{0, 1, 4}, {0, 1, 6}, {0, 1, 3}}, 3);
    for (int i = 0; i < 3; i++) {
        chart->entities[i].mark = 1U << i;
        chart->entities[i].excludes = i == 1 ? 5 : 2;
    }
    ck_assert_int_eq(chart_lower_bound(chart), 7);
    ck_assert_int_eq(least_height(chart, METHOD_EXACT, EFFORT_UNLIMITED), 7);
}

/* ---- Against trying every address ---- */

static bool one_in(Random *random, int odds)
{
    return random_between(random, 1, odds) == 1;
}

static void add_random_entity(Chart *chart, Random *random, bool aligned, bool windows)
{
    Entity *entity = chart_add(chart, "x", random_between(random, 1, 4));
    const int first = (int)random_between(random, 0, chart->columns - 1);
    const int end = (int)random_between(random, first + 1, chart->columns);
    for (int column = first; column < end; column++) {
        const int64_t low =
            windows && one_in(random, 3) ? random_between(random, 0, entity->length) : 0;
        if (!one_in(random, 8))
            entity_add_stay(entity, (Stay){column, column + 1, low, entity->length});
    }
    entity->alignment = aligned && one_in(random, 2) ? random_between(random, 2, 4) : 1;
    if (one_in(random, 10))
        entity->hand = entity->alignment * random_between(random, 0, 2);
}

static Chart *random_chart(uint64_t seed)
{
    Random random = random_seeded(seed, 0);
    const int count = (int)random_between(&random, 3, 6);
    Chart *chart = chart_new(5, count);
    while (chart->count < count)
        add_random_entity(chart, &random, seed % 4 == 1 || seed % 8 == 2, seed % 4 == 2);
    if (seed % 4 == 3)
        chart_add_group(chart, (const int[]){0, 1, 2}, 2 + one_in(&random, 2), one_in(&random, 2));
    if (seed % 4 != 2 && one_in(&random, 3)) {
        chart->entities[count - 1].mark = chart->entities[1].excludes = 1;
        chart->entities[1].mark = chart->entities[count - 1].excludes = 2;
    }
    for (int i = 0; i < count && seed % 5 == 4; i++)
        if (one_in(&random, 3))
            chart->entities[i].highest = random_between(&random, 0, 5);
    return chart;
}

static bool some_addresses_fit(const Chart *chart, int64_t addresses[], int placed,
                               int64_t capacity)
{
    Chart so_far = *chart;
    so_far.count = placed;
    so_far.group_count = placed >= 3 ? chart->group_count : 0;
    if (!check_allocation(&so_far, addresses, capacity, NULL))
        return false;
    for (int64_t address = 0; placed < chart->count && address < capacity; address++) {
        addresses[placed] = address;
        if (some_addresses_fit(chart, addresses, placed + 1, capacity))
            return true;
    }
    return placed == chart->count;
}

TEST(the_exact_search_finds_the_least_height_and_proves_it)
{
    int above_the_bound = 0;
    for (uint64_t seed = 0; seed < test_rounds(600); seed++) {
        g_autoptr(Chart) chart = random_chart(seed);
        g_auto(Fit) fit = fit_within(chart, METHOD_EXACT, CHART_LIMIT_HEIGHT, EFFORT_UNLIMITED);
        const int64_t too_low = fit.verdict == FITS ? fit.height - 1 : 12;
        int64_t addresses[6];
        if (too_low >= chart_lower_bound(chart)) {
            ck_assert_msg(!some_addresses_fit(chart, addresses, 0, too_low), "seed %d", (int)seed);
            above_the_bound++;
        }
        g_auto(Fit) lower = fit_within(chart, METHOD_EXACT, too_low, EFFORT_UNLIMITED);
        ck_assert_int_eq(lower.verdict, IMPOSSIBLE);
        ck_assert_int_ge(least_height(chart, METHOD_EARNEST, EFFORT_UNLIMITED), fit.height);
        ck_assert_int_ge(least_height(chart, METHOD_EARNEST_NO_COVER, EFFORT_UNLIMITED),
                         fit.height);
    }
    ck_assert_int_gt(above_the_bound, test_rounds(50));
}

enum {
    MOST_COLUMNS = 24
};

/* Wants that the entity's place in the packing happens to meet. */
static void add_wants(Entity *entity, Random *random, int address)
{
    const int alignment = (int)random_between(random, 2, 8);
    if (address % alignment == 0)
        entity->alignment = alignment;
    if (one_in(random, 6))
        entity->hand = address;
    if (one_in(random, 6))
        entity->highest = address;
}

/* Fills a rectangle with no holes, always building on the lowest stretch of the skyline. */
static Chart *perfect_packing(uint64_t seed, int columns, int height, bool with_wants)
{
    Random random = random_seeded(seed, 1);
    Chart *chart = chart_new(columns, columns * height);
    int skyline[MOST_COLUMNS + 1] = {0};
    skyline[columns] = -1;
    for (int level = 0; level < height; level++) {
        for (int first = 0; first < columns; first++) {
            if (skyline[first] != level)
                continue;
            const int length = (int)random_between(&random, 1, MIN(height - level, 2 * columns));
            int end = first;
            do
                skyline[end++] += length;
            while (skyline[end] == level && !one_in(&random, 5));
            Entity *entity = chart_add(chart, "x", length);
            entity_add_stay(entity, (Stay){first, end, 0, length});
            if (with_wants)
                add_wants(entity, &random, level);
        }
    }
    return chart;
}

TEST(perfect_packings_are_found_again)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        g_autoptr(Chart) chart = perfect_packing(seed, MOST_COLUMNS, 60, false);
        g_auto(Fit) fit = fit_within(chart, METHOD_EXACT, 60, 200000);
        ck_assert_msg(fit.verdict == FITS, "seed %d", (int)seed);
    }
}

TEST(alignments_hand_addresses_and_highest_addresses_never_lead_to_a_false_proof)
{
    for (uint64_t seed = 0; seed < test_rounds(3000); seed++) {
        g_autoptr(Chart) chart = perfect_packing(seed, 2 + (int)(seed % 4), 20, true);
        g_auto(Fit) fit = fit_within(chart, METHOD_EXACT, 20, 20000);
        ck_assert_msg(fit.verdict != IMPOSSIBLE, "seed %d", (int)seed);
    }
}

/* Cuts the rectangle across or down, again and again, into about `parts` entities. */
static void cut_up(Chart *chart, Random *random, Stay whole, int parts)
{
    Stay one = whole;
    Stay other = whole;
    double share = 0;
    if (parts > 1 && whole.end - whole.first > 1 && one_in(random, 2)) {
        one.end = other.first = (int)random_between(random, whole.first + 1, whole.end - 1);
        share = (double)(one.end - one.first) / (whole.end - whole.first);
    } else if (parts > 1 && whole.high - whole.low > 1) {
        one.high = other.low = random_between(random, whole.low + 1, whole.high - 1);
        share = (double)(one.high - one.low) / (double)(whole.high - whole.low);
    } else {
        const int64_t length = whole.high - whole.low;
        entity_add_stay(chart_add(chart, "x", length), (Stay){whole.first, whole.end, 0, length});
        return;
    }
    const int first_parts = 1 + (int)(share * (parts - 1));
    cut_up(chart, random, one, first_parts);
    cut_up(chart, random, other, parts - first_parts);
}

TEST(a_store_cut_into_hundreds_of_pieces_is_put_together_again)
{
    for (uint64_t seed = 0; seed < 8; seed++) {
        Random random = random_seeded(seed, 2);
        g_autoptr(Chart) chart = chart_new(150, 300);
        cut_up(chart, &random, (Stay){0, 150, 0, 1024}, 300);
        g_auto(Fit) fit = fit_within(chart, METHOD_EXACT, 1024, 60000);
        ck_assert_msg(fit.verdict == FITS, "seed %d", (int)seed);
    }
}

TEST(bundles_respect_gaps_alignments_hand_addresses_and_exclusions)
{
    int fitted = 0;
    for (uint64_t seed = 0; seed < test_rounds(2000); seed++) {
        g_autoptr(Chart) chart = random_chart(seed);
        if (chart->group_count > 0)
            continue;
        int members[6];
        int64_t addresses[6];
        for (int i = 0; i < chart->count; i++)
            members[i] = i;
        Random random = random_seeded(seed, 3);
        Effort effort = {1000, INT64_MAX};
        if (!bundling_guess(chart, members, chart->count, 16, &random, &effort, addresses))
            continue;
        g_autoptr(GError) error = NULL;
        check_allocation(chart, addresses, 16, &error);
        assert_no_error(error);
        fitted++;
    }
    ck_assert_int_gt(fitted, test_rounds(500));
}

TEST(the_best_answer_is_kept_when_the_effort_runs_out)
{
    g_autoptr(Chart) chart = chart_of(e2, 7);
    g_auto(Fit) fit = fit_within(chart, METHOD_EXACT, 19, 2);
    ck_assert_int_eq(fit.verdict, NOT_FOUND);
    ck_assert_ptr_nonnull(fit.addresses);
    ck_assert_int_gt(fit.height, 19);
}

TEST(a_short_search_for_the_least_improves_on_largest_first)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        Random random = random_seeded(seed, 2);
        g_autoptr(Chart) chart = chart_new(300, 600);
        cut_up(chart, &random, (Stay){0, 300, 0, 1024}, 600);
        const int64_t largest_first = least_height(chart, METHOD_EXACT, 0);
        ck_assert_int_lt(least_height(chart, METHOD_EXACT, 8 * chart->count), largest_first);
    }
}
