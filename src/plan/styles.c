#include "plan/styles.h"

#include "base/error.h"
#include "model/model.h"

#include <bezel/component.h>

#include <stdlib.h>

static bool is_fraction(float value) {
    return value >= 0 && value <= 1;
}

bool style_check(const bz_style *style, bz_error *error) {
    const float *color = style->color;
    if (style->has_color &&
        !(is_fraction(color[0]) && is_fraction(color[1]) && is_fraction(color[2]))) {
        return error_set(error, BZ_ERROR_ARGUMENT, "a colour's channels must be from 0 to 1");
    }
    return is_fraction(style_opacity(style)) ||
           error_set(error, BZ_ERROR_ARGUMENT, "the opacity must be from 0 to 1");
}

// BZ_NONE wraps round to row 0.
group_style styles_of_group(const style_table *table, size_t group) {
    return table && group + 1 < table->rows.count ? table->rows.items[group + 1] : (group_style){0};
}

group_style styles_of_item(const style_table *table, const bz_model *model, size_t item) {
    return styles_of_group(table, model_net_group(model, item));
}

// Gives the table a row for each group, so that nothing can fail once a change has begun.
static bool make_rows(style_table *table, const bz_model *model, bz_error *error) {
    if (!model) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the renderer has no model");
    }
    bool ok = true;
    while (ok && table->rows.count <= bz_model_group_count(model)) {
        ok = array_push(&table->rows, (group_style){0});
    }
    return ok || error_out_of_memory(error);
}

static group_style *find_row(style_table *table, const bz_model *model, size_t group,
                             bz_error *error) {
    const bool found = make_rows(table, model, error) &&
                       (group + 1 <= bz_model_group_count(model) ||
                        error_set(error, BZ_ERROR_ARGUMENT, "the model has no group %zu", group));
    return found ? &table->rows.items[group + 1] : NULL;
}

static bool is_styled(const bz_style *style) {
    return style->has_color || style_opacity(style) < 1;
}

bool styles_set(style_table *table, const bz_model *model, size_t group, const bz_style *style,
                bz_error *error) {
    const bz_style given = style ? *style : (bz_style){0};
    group_style *row = style_check(&given, error) ? find_row(table, model, group, error) : NULL;
    if (row) {
        table->styled += (size_t)is_styled(&given) - is_styled(&row->style);
        table->translucent +=
            (size_t)(style_opacity(&given) < 1) - (style_opacity(&row->style) < 1);
        row->style = given;
    }
    return row != NULL;
}

static void show_row(style_table *table, group_style *row, bool show) {
    table->hidden += (size_t)!show - row->hidden;
    row->hidden = !show;
}

bool styles_show_group(style_table *table, const bz_model *model, size_t group, bool show,
                       bz_error *error) {
    group_style *row = find_row(table, model, group, error);
    if (row) {
        show_row(table, row, show);
    }
    return row != NULL;
}

bool styles_show_component(style_table *table, const bz_model *model, size_t component, bool show,
                           bz_error *error) {
    if (!make_rows(table, model, error)) {
        return false;
    }
    const size_t count = bz_model_component_count(model);
    if (component >= count) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the model has no component %zu", component);
    }
    bool *chosen = calloc(count, sizeof *chosen);
    if (!chosen) {
        return error_out_of_memory(error);
    }
    // Parents come before their children.
    for (size_t i = component; i < count; i++) {
        const bz_component each = bz_model_component(model, i);
        chosen[i] = i == component || (each.parent != BZ_NONE && chosen[each.parent]);
        for (size_t k = 0; chosen[i] && k < each.group_count; k++) {
            show_row(table, &table->rows.items[each.first_group + k + 1], show);
        }
    }
    free(chosen);
    return true;
}
