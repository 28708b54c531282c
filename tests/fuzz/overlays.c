/* Cycle files and tables of buffers, and the allocation of whatever they describe. */
#include "tests/fuzz/target.h"
#include "tools/overlay/buffers.h"
#include "tools/overlay/check.h"
#include "tools/overlay/listing.h"
#include "tools/overlay/picture.h"

static FitRequest brief_request(Input input, int64_t capacity)
{
    return (FitRequest){.method = (Method)(input.size % (METHOD_EARNEST_ALL_ORDERS + 1)),
                        .capacity = capacity > 0 ? capacity : CHART_LIMIT_HEIGHT,
                        .least = capacity <= 0,
                        .effort = {.steps = 300, .deadline = INT64_MAX}};
}

static void sow_cycles(Seeds *seeds)
{
    sow_text(seeds, "core 900 at #4000\ndrum fields 2 field 512 sector 32 access 9ms word 5us\n"
                    "goal least\nprogram P 100 weight 2 advance least 1ms most 1s\n"
                    "program Q 200 split\ntable A 50 critical\ntable B 60 temporary\n"
                    "table C 70 every 1s\ntable D 80 late\nswitch S\n"
                    "run P time 5ms updates A C writes B sets X\n"
                    "run Q probability 0.5 if X reads B D\nrun P unless S reads A\n");
    sow_text(seeds, "program P 100 at 0\ntable A 50 drum 0\ntable B 60\ngroup variable A B\n"
                    "read P A B\nrun P reads A updates B\nwrite B\n");
    sow_resources(seeds, "*.cycle");
}

static bool read_cycle(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    g_autoptr(Cycle) cycle = text != NULL ? cycle_parse("input", text, error) : NULL;
    if (cycle == NULL)
        return false;
    g_autoptr(GError) failure = NULL;
    g_autoptr(Plan) plan = plan_cycle(cycle, brief_request(input, cycle->capacity), &failure);
    g_assert(plan != NULL || strstr(failure->message, "the checker rejects") == NULL);
    if (plan != NULL) {
        g_autoptr(GString) out = g_string_new(NULL);
        listing_summary(plan, out);
        listing_tables(plan, out);
        listing_symbols(plan, out);
        picture_plan_as_svg(plan, out);
        json_decref(listing_json(plan));
    }
    return true;
}

static void sow_buffers(Seeds *seeds)
{
    sow_text(seeds, "id,lower,upper,size\nb1,0,3,4\nb2,3,9,4\nb3,0,9,4\n\"b,4\",9,21,4\n");
    sow_text(seeds, "A title\r\nID;Lower;Upper;Size;Alignment;Gaps;Offset\r\n"
                    "a;0;10;8;4;2-4 6-7@0:2;\r\nb;1;5;3;1;;16\r\n'=c;4;12;1024.0;2;;\r\n");
}

static bool read_buffers(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    g_autoptr(Buffers) buffers = text != NULL ? buffers_parse("input", text, error) : NULL;
    if (buffers == NULL)
        return false;
    const Chart *chart = buffers_chart(buffers);
    const FitRequest request = brief_request(input, input.size % 3 == 0 ? 16 : 0);
    g_auto(Fit) fit = fit_chart(chart, request);
    if (fit.verdict != FITS) {
        fit_explain("input", chart, request, &fit, NULL);
        return true;
    }
    g_autoptr(GString) out = g_string_new(NULL);
    check_allocation(chart, fit.addresses, request.capacity, error);
    g_assert_no_error(*error);
    buffers_write(buffers, fit.addresses, out);
    picture_chart_as_svg("input", chart, fit.addresses, out);
    return true;
}

const FuzzTarget overlay_targets[] = {
    {"cycle", sow_cycles, read_cycle, .longest = 2000, .short_run = 60, "docs/overlay.md"},
    {"buffers", sow_buffers, read_buffers, .longest = 600, .short_run = 200},
    {0},
};
