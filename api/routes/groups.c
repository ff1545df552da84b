#include "api/routes/groups.h"

#include "api/input/time/timeline.h"
#include "api/options/nearest.h"
#include "api/options/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NO_GROUP SIZE_MAX

typedef struct {
    const char *name;
    size_t index;
} Entry;

static int by_name(const void *one, const void *other) {
    return strcmp(((const Entry *)one)->name, ((const Entry *)other)->name);
}

static void refuse_unknown(Operation *operation, const char *group, const char *name) {
    Nearest nearest = {.given = name};
    for (size_t i = 0; i < operation->data->series_count; i++) {
        nearest_offer(&nearest, operation->data->series[i].name, operation->data->series[i].name);
    }
    problem_set(&operation->problem, 422, "unknown_member",
                "Group \"%.80s\" lists \"%.80s\", but no series has that name. The nearest is "
                "\"%.80s\".",
                group, name, nearest.best);
}

static bool add_member(Operation *operation, Groups *groups, const Entry *sorted,
                       const char *name) {
    const char *group = groups->names[groups->count];
    const Entry *found = bsearch(&(Entry){.name = name}, sorted, operation->data->series_count,
                                 sizeof *sorted, by_name);
    if (!found) {
        refuse_unknown(operation, group, name);
        return false;
    }
    size_t *slot = &groups->group_of[found->index];
    if (*slot != NO_GROUP) {
        return problem_set(&operation->problem, 422, "repeated_member",
                           "Group \"%.80s\" lists \"%.80s\", which is already in group \"%.80s\". "
                           "List each series once.",
                           group, name, groups->names[*slot]);
    }
    *slot = groups->count;
    return true;
}

static bool in_group(Problem *problem, const cJSON *group) {
    problem_in_option(problem, "groups");
    return problem_in_member(problem, group->string);
}

static bool add_group(Operation *operation, Groups *groups, const Entry *sorted,
                      const cJSON *group) {
    InputList members = {0};
    if (!value_names(&operation->options, group, &members, &operation->problem)) {
        return false;
    }
    if (members.count == 0) {
        problem_set(&operation->problem, 422, "invalid_option",
                    "Group \"%.80s\" is empty. List its series, or leave it out.", group->string);
        return in_group(&operation->problem, group);
    }
    groups->names[groups->count] = group->string;
    for (size_t i = 0; i < members.count; i++) {
        if (!add_member(operation, groups, sorted, members.items[i])) {
            in_group(&operation->problem, group);
            return cJSON_IsArray(group) ? problem_in_element(&operation->problem, i) : false;
        }
    }
    groups->count++;
    return true;
}

static bool add_groups(Operation *operation, Groups *groups) {
    const Dataset *data = operation->data;
    Entry *sorted = arena_take(&operation->options.arena, data->series_count, sizeof *sorted,
                               &operation->problem);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < data->series_count; i++) {
        sorted[i] = (Entry){data->series[i].name, i};
        groups->group_of[i] = NO_GROUP;
    }
    qsort(sorted, data->series_count, sizeof *sorted, by_name);
    for (const cJSON *group = operation->options.groups->child; group; group = group->next) {
        if (!add_group(operation, groups, sorted, group)) {
            return false;
        }
    }
    for (size_t i = 0; i < data->series_count; i++) {
        if (groups->group_of[i] == NO_GROUP) {
            problem_set(&operation->problem, 422, "ungrouped_series",
                        "Series \"%.80s\" is in no group. Add it to one, or leave it out of the "
                        "data (for a table, with `columns`).",
                        data->series[i].name);
            return problem_in_option(&operation->problem, "groups");
        }
    }
    return true;
}

bool groups_assign(Operation *operation, Groups *groups) {
    size_t count = operation->data->series_count;
    Arena *arena = &operation->options.arena;
    /* No group is empty, so only the one that is refused can outnumber the series. */
    const char **names = arena_take(arena, count + 1, sizeof *names, &operation->problem);
    size_t *numbers =
        names ? arena_take(arena, 3 * count, sizeof *numbers, &operation->problem) : NULL;
    if (!numbers) {
        return false;
    }
    *groups = (Groups){0, names, numbers, numbers + count, numbers + 2 * count};
    if (!operation->options.groups) {
        names[groups->count++] = "all";
    } else if (!add_groups(operation, groups)) {
        return false;
    }
    for (size_t group = 0; group < groups->count; group++) {
        groups->first[group] = NO_SERIES;
    }
    for (size_t i = count; i-- > 0;) {
        groups->next[i] = groups->first[groups->group_of[i]];
        groups->first[groups->group_of[i]] = i;
    }
    return true;
}

static double first_time(const InputSeries *series) {
    return series->times->times[series->trimmed_start];
}

/* The first row at this time or after it. Past the last row, the mean step goes on. */
static size_t row_at_time(const Timeline *timeline, double time) {
    const size_t last = timeline->count - 1;
    if (time > timeline->times[last]) {
        const double step = (timeline->times[last] - timeline->times[0]) / (double)last;
        return last + (size_t)fmin(round((time - timeline->times[last]) / step), 1e15);
    }
    return times_before(timeline->times, last, time);
}

const size_t *align_series(Operation *operation) {
    const Dataset *data = operation->data;
    const InputSeries *earliest = NULL;
    for (const InputSeries *one = data->series; one < data->series + data->series_count; one++) {
        if (one->times && (!earliest || first_time(one) < first_time(earliest))) {
            earliest = one;
        }
    }
    size_t *starts = arena_take(&operation->options.arena, data->series_count, sizeof *starts,
                                &operation->problem);
    for (size_t i = 0; starts && i < data->series_count; i++) {
        const InputSeries *one = &data->series[i];
        starts[i] = one->times && earliest ? row_at_time(earliest->times, first_time(one))
                                           : one->trimmed_start;
    }
    return starts;
}
