/* The checker of allocations. It shares no reasoning with the methods that make them: it reads the
 * chart's fields, and nothing else. */
#pragma once

#include "tools/overlay/chart.h"

/* Every entity is within the capacity, and no higher than its own highest address. */
bool check_limits(const Chart *chart, const int64_t addresses[], int64_t capacity, GError **error);

/* Every entity is aligned, at its hand address if it has one, and clear of all that it conflicts
 * with; and every group lies end to end. */
bool check_arrangement(const Chart *chart, const int64_t addresses[], GError **error);

/* Both of those. */
bool check_allocation(const Chart *chart, const int64_t addresses[], int64_t capacity,
                      GError **error);

/* The hand-allocated entities alone are aligned and clear of each other. */
bool check_hand_addresses(const Chart *chart, GError **error);
