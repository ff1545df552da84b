#include "server/budget.h"

#include <malloc.h>
#include <stdint.h>
#include <sys/param.h>

/* Requests above this size cannot take the budget's last sixteenth, so small fits still get in. */
enum { SMALL_REQUEST = 8 << 20 };

static ApiReservation judge(const Account *account, size_t used, size_t bytes) {
    size_t held = account->held, limit = account->budget->limit;
    if (bytes > limit) {
        return API_TOO_LARGE;
    }
    if (held + bytes > SMALL_REQUEST) {
        limit -= limit / 16;
    }
    if (held + bytes > limit) {
        return API_TOO_LARGE;
    }
    return used + bytes > limit ? API_BUSY : API_RESERVED;
}

ApiReservation account_check(const Account *account, size_t bytes) {
    return judge(account, account->budget->used, bytes);
}

ApiReservation account_reserve(Account *account, size_t bytes) {
    size_t used = account->budget->used;
    do {
        ApiReservation verdict = judge(account, used, bytes);
        if (verdict != API_RESERVED) {
            return verdict;
        }
    } while (!atomic_compare_exchange_weak(&account->budget->used, &used, used + bytes));
    account->held += bytes;
    return API_RESERVED;
}

ApiShortage account_shortage(const Account *account, size_t bytes) {
    size_t needed = account->held + MIN(bytes, SIZE_MAX / 2);
    if (needed > SMALL_REQUEST) {
        needed += needed / 15; /* A sixteenth of the sum. */
    }
    return (ApiShortage){.needed = needed, .limit = account->budget->limit};
}

void account_charge(Account *account, size_t bytes) {
    account->budget->used += bytes;
    account->held += bytes;
}

void account_release_all(Account *account) {
    account->budget->used -= atomic_exchange(&account->held, 0);
}

void budget_trim(Budget *budget, size_t just_freed) {
    if (atomic_fetch_add(&budget->freed, just_freed) + just_freed < budget->limit / 4) {
        return;
    }
    budget->freed = 0;
    malloc_trim(0);
}
