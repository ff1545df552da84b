#include "api/report/remedies.h"

#include "api/options/table.h"
#include "api/report/positions.h"
#include "core/checks/season_remedy.h"

#include <math.h>
#include <string.h>

/* A series this long can spare the default number of harmonics, even if it needs fewer. */
enum { ROOM_FOR_HARMONICS = 48 };

const InputSeries *series_at_fault(const Report *report, ArfCheckId id) {
    const size_t member = report->fit->checks.at[id].member;
    return member > 0 ? &report->data->series[member - 1] : report->series;
}

static bool route_takes(const Report *report, const char *name) {
    const Option *option = option_find(name, strlen(name));
    return option && option->routes & 1U << report->options->route;
}

/* For a remedy that the approximate methods cannot take. */
static void require_exact(Buffer *out, const Report *report) {
    if (!ARF_METHODS[report->options->settings.method].exact) {
        buffer_text(out, "&method=exact");
    }
}

/* The union of two rising lists, with no more new rows than the limit allows. */
static void write_rows(Buffer *out, const InputSeries *series, const size_t *named,
                       size_t named_count, const size_t *found, size_t found_count, size_t limit) {
    found_count = named_count + found_count > limit ? limit - named_count : found_count;
    for (size_t i = 0, j = 0; i < named_count || j < found_count;) {
        const size_t row =
            j == found_count || (i < named_count && named[i] < found[j]) ? named[i] : found[j];
        buffer_text(out, i + j > 0 ? "," : "");
        position_write(out, series, row);
        i += i < named_count && named[i] == row;
        j += j < found_count && found[j] == row;
    }
}

/* Selection has no orders to set. It may look further, and be less sparing. */
static void write_orders(Buffer *out, const Report *report, int more_ar, int more_ma) {
    const ArfModel *model = &report->fit->model;
    const int p = (int)fmin(model->orders[ARF_AR] + more_ar, ARF_MAX_ORDER);
    const int q = (int)fmin(model->orders[ARF_MA] + more_ma, ARF_MAX_ORDER);
    if (report->options->route == ROUTE_SELECT) {
        const ArfOrders *orders = &report->options->orders;
        buffer_printf(out, "max_p=%g&max_q=%g&criterion=aic", fmax(p, orders->max_p),
                      fmax(q, orders->max_q));
    } else if (more_ar > 0 && more_ma > 0) {
        buffer_printf(out, "p=%d&q=%d", p, q);
    } else {
        buffer_printf(out, more_ar > 0 ? "p=%d" : "q=%d", more_ar > 0 ? p : q);
    }
}

/* For a fault with no remedy of its own. */
static void write_general(Buffer *out, const Report *report) {
    if (route_takes(report, "auto") && !report->fit->automatic) {
        buffer_text(out, "auto=true");
        require_exact(out, report);
    } else {
        write_orders(out, report, 1, 0);
    }
}

void periods_write(Buffer *out, const ArfSeason *season, bool with_harmonics) {
    for (size_t i = 0; i < season->count; i++) {
        buffer_text(out, i == 0 ? "season.period=" : ",");
        buffer_number(out, season->periods[i]);
    }
    for (size_t i = 0; with_harmonics && i < season->count; i++) {
        buffer_printf(out, "%s%d", i == 0 ? "&season.harmonics=" : ",", season->harmonics[i]);
    }
}

static void write_season(Buffer *out, const Report *report) {
    const ArfSettings *settings = &report->options->settings;
    const ArfModel *before = &report->fit->model;
    ArfSeason season;
    ArfModel model = *before;
    if (!season_mend(settings, &report->fit->checks.season, &season, &model)) {
        write_general(out, report);
        return;
    }
    const bool seasonal = arf_is_seasonal(&model);
    const bool by_default =
        settings->season.count == 0 && (seasonal || (season.harmonics[0] <= ARF_DEFAULT_HARMONICS &&
                                                     report->fit->n >= ROOM_FOR_HARMONICS));
    periods_write(out, &season, !by_default);
    if (model.seasonal_differences != before->seasonal_differences) {
        buffer_text(out, "&season.d=1");
    }
    for (ArfBlockId block = ARF_D; block < ARF_BLOCK_COUNT; block++) {
        if (model.orders[block] != before->orders[block]) {
            buffer_printf(out, "&%s=%d", ARF_BLOCKS[block].order_name, model.orders[block]);
        }
    }
    if (seasonal) {
        require_exact(out, report);
    }
}

/* An approximate method takes no model of the errors, but can allow for them. */
static void write_variance(Buffer *out, const Report *report) {
    if (!ARF_METHODS[report->options->settings.method].exact) {
        buffer_text(out, "robust=true");
        return;
    }
    buffer_text(out, report->fit->checks.heavy_tails ? "variance=garch&distribution=t"
                                                     : "variance=garch");
}

void tails_remedy_write(Buffer *out, const Report *report) {
    buffer_text(out, "distribution=t");
    require_exact(out, report);
}

void remedy_write(Buffer *out, const Report *report, ArfCheckId id) {
    const ArfChecks *checks = &report->fit->checks;
    const int *orders = report->fit->model.orders;
    const InputSeries *series = series_at_fault(report, id);
    if (id == ARF_CHECK_SEASON) {
        write_season(out, report);
    } else if (id == ARF_CHECK_OUTLIERS && checks->outliers.count > 0) {
        buffer_text(out, "outliers=");
        write_rows(out, series, series->data.outliers, series->data.outlier_count,
                   checks->outliers.at, checks->outliers.count, ARF_MAX_OUTLIERS);
        require_exact(out, report);
    } else if (id == ARF_CHECK_TREND) {
        buffer_printf(out, "trend=%s", TREND_WORDS[report->options->settings.trend + 1]);
    } else if (id == ARF_CHECK_SHIFT && series->data.shift_count < ARF_MAX_SHIFTS) {
        buffer_text(out, "shifts=");
        write_rows(out, series, series->data.shifts, series->data.shift_count, checks->shifts.at,
                   checks->shifts.count, ARF_MAX_SHIFTS);
    } else if (id == ARF_CHECK_SHORT_MEMORY && report->options->route == ROUTE_SELECT) {
        buffer_text(out, "fixed.d=0");
    } else if (id == ARF_CHECK_LOW_FREQUENCIES && checks->noise) {
        buffer_text(out, "noise=true");
        require_exact(out, report);
    } else if (id == ARF_CHECK_AUTOCORRELATION && orders[ARF_AR] < ARF_MAX_ORDER &&
               orders[ARF_MA] < ARF_MAX_ORDER) {
        write_orders(out, report, checks->more_ar, checks->more_ma);
    } else if (id == ARF_CHECK_VARIANCE) {
        write_variance(out, report);
    } else {
        write_general(out, report);
    }
}
