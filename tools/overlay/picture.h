/* The core picture: time across, addresses down. */
#pragma once

#include "tools/overlay/plan.h"

void picture_plan_as_text(const Plan *plan, GString *out);
void picture_plan_as_svg(const Plan *plan, GString *out);
void picture_chart_as_svg(const char *title, const Chart *chart, const int64_t addresses[],
                          GString *out);
