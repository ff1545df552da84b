#include "core/results/checks.h"

static void merge_one(ArfChecks *checks, const ArfChecks *other, ArfCheckId id) {
    const ArfCheck old = checks->at[id];
    const ArfCheck new = other->at[id];
    if (!new.made || new.failed < old.failed ||
        (old.made && new.failed == old.failed &&check_excess(new) <= check_excess(old))) {
        return;
    }
    checks->at[id] = new;
    if (id == ARF_CHECK_SEASON) {
        checks->season = other->season;
    } else if (id == ARF_CHECK_OUTLIERS) {
        checks->outliers = other->outliers;
    } else if (id == ARF_CHECK_SHIFT) {
        checks->shifts = other->shifts;
    } else if (id == ARF_CHECK_AUTOCORRELATION) {
        checks->more_ar = other->more_ar;
        checks->more_ma = other->more_ma;
    } else if (id == ARF_CHECK_LOW_FREQUENCIES) {
        checks->noise = other->noise;
    }
}

void arf_checks_merge(ArfChecks *checks, const ArfChecks *other) {
    for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
        merge_one(checks, other, id);
    }
}
