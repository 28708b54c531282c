/* Pictures in SVG. See svg.h. */
#include "emu/base/svg.h"

static bool allowed_in_xml(gunichar c)
{
    return !g_unichar_iscntrl(c) && c != 0xFFFE && c != 0xFFFF;
}

static void append_element_text(GString *svg, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        g_string_append_unichar(plain, allowed_in_xml(c) ? c : ' ');
    }
    g_autofree char *escaped = g_markup_escape_text(plain->str, -1);
    g_string_append(svg, escaped);
}

static void append_title(GString *svg, const char *title)
{
    g_string_append(svg, "<title>");
    append_element_text(svg, title);
    g_string_append(svg, "</title>");
}

void svg_begin(GString *svg, double width, double height, const char *title)
{
    g_string_append_printf(svg,
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" "
                           "height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\">",
                           width, height, width, height);
    append_title(svg, title);
    g_string_append_c(svg, '\n');
    svg_rectangle(svg, 0, 0, width, height, "white", NULL);
}

void svg_end(GString *svg)
{
    g_string_append(svg, "</svg>\n");
}

void svg_rectangle(GString *svg, double x, double y, double width, double height,
                   const char *colour, const char *tip)
{
    g_string_append_printf(
        svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\">", x, y, width,
        height, colour);
    if (tip != NULL)
        append_title(svg, tip);
    g_string_append(svg, "</rect>\n");
}

void svg_line(GString *svg, double x1, double y1, double x2, double y2, double width,
              const char *colour)
{
    g_string_append_printf(svg,
                           "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\" "
                           "stroke-width=\"%.1f\"/>\n",
                           x1, y1, x2, y2, colour, width);
}

void svg_circle(GString *svg, double x, double y, double radius, const char *colour)
{
    g_string_append_printf(svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>\n", x, y,
                           radius, colour);
}

void svg_text(GString *svg, double x, double y, SvgFont font, const char *text)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    g_string_append_printf(
        svg, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.1f\" text-anchor=\"%s\" fill=\"%s\"%s>", x,
        y, font.size, anchors[font.anchor], font.colour != NULL ? font.colour : "#222222",
        font.bold ? " font-weight=\"bold\"" : "");
    append_element_text(svg, text);
    g_string_append(svg, "</text>\n");
}

const char *svg_palette(size_t index)
{
    static const char *const colours[] = {"#0072b2", "#e69f00", "#009e73", "#d55e00",
                                          "#56b4e9", "#cc79a7", "#f0e442", "#999999"};
    return colours[index % G_N_ELEMENTS(colours)];
}
