/* Each component starts as a group. The two whose medians are nearest are joined, again and again,
 * while they are not distinct, or one is too light, or the groups are too many. */
#include "core/auto/explanations.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"

typedef struct {
    Component *members[ARF_MAX_CANDIDATES];
    int count;
    int weightiest; /* Its index in the mixture. */
    double weight;
    ArfEstimate d;
} Group;

static void join(Group *group, const Group *other, double level) {
    for (int i = 0; i < other->count; i++) {
        group->members[group->count++] = other->members[i];
    }
    group->weightiest =
        other->weightiest < group->weightiest ? other->weightiest : group->weightiest;
    group->weight += other->weight;
    group->d = components_memory(group->members, group->count, level);
}

/* False if no two are to be joined. */
static bool join_nearest(Group *groups, int *count, double level) {
    int first = 0;
    int second = 0;
    double least = INFINITY;
    for (int i = 0; i < *count; i++) {
        for (int j = i + 1; j < *count; j++) {
            const double gap = fabs(groups[i].d.estimate - groups[j].d.estimate);
            const bool light = fmin(groups[i].weight, groups[j].weight) < LEAST_EXPLANATION;
            if (gap < least && (gap < DISTINCT_D || light || *count > ARF_MAX_EXPLANATIONS)) {
                least = gap;
                first = i;
                second = j;
            }
        }
    }
    if (second == 0) {
        return false;
    }
    join(&groups[first], &groups[second], level);
    groups[second] = groups[--*count];
    return true;
}

static int by_weight(const void *left, const void *right) {
    const Group *a = left;
    const Group *b = right;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                  : a->weightiest - b->weightiest;
}

void explanations_find(const Space *space, const Mixture *mixture, const int *places,
                       ArfAuto *result) {
    const double level = space->request->level;
    Group groups[ARF_MAX_CANDIDATES];
    int count = mixture->count;
    for (int i = 0; i < count; i++) {
        groups[i] = (Group){{mixture->at[i]},
                            1,
                            i,
                            mixture->at[i]->weight,
                            components_memory(&mixture->at[i], 1, level)};
    }
    while (join_nearest(groups, &count, level)) {
    }
    qsort(groups, (size_t)count, sizeof *groups, by_weight);
    result->explanation_count = (size_t)count;
    for (int i = 0; i < count; i++) {
        result->explanations[i] = (ArfExplanation){fmin(groups[i].weight, 1), groups[i].d,
                                                   (size_t)places[groups[i].weightiest]};
    }
}
