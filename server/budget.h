/* The bound on the memory of all bodies, jobs and replies in flight. Safe from any thread. */
#ifndef SERVER_BUDGET_H
#define SERVER_BUDGET_H

#include <stdatomic.h>

#include "api/api.h"

typedef struct {
    size_t limit;
    atomic_size_t used;
    atomic_size_t freed; /* Since malloc last gave memory back to the system. */
} Budget;

/* One request's share of a budget. */
typedef struct {
    Budget *budget;
    atomic_size_t held;
} Account;

/* Adds to the account, if the budget has room. */
ApiReservation account_reserve(Account *account, size_t bytes);

/* What account_reserve would say now. */
ApiReservation account_check(const Account *account, size_t bytes);

/* The figures behind a refusal of this many more bytes. */
ApiShortage account_shortage(const Account *account, size_t bytes);

/* Counts memory that is already in use, room or not. */
void account_charge(Account *account, size_t bytes);

void account_release_all(Account *account);

/* Keeps the memory that malloc holds on to, though it is free, within a quarter of the budget. Call
 * after a job, on its worker: it may take milliseconds. */
void budget_trim(Budget *budget, size_t just_freed);

#endif
