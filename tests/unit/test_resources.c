/* What the server may use: the machine's limits, read from mock cgroups, and the memory budget. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "server/budget.h"
#include "server/machine.h"

static const size_t MIB = 1 << 20;
static char root[32];

static int make_root(void **state) {
    (void)state;
    snprintf(root, sizeof root, "/tmp/arfimad-cgroup-XXXXXX");
    return mkdtemp(root) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static int remove_root(void **state) {
    (void)state;
    return nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *name, const char *text) {
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void v2_limits_hold_from_any_ancestor(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/pods/one\n");
    put("sys/fs/cgroup/pods/one/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/pods/one/memory.max", "268435456\n");
    put("sys/fs/cgroup/pods/cpu.max", "50000 100000\n");
    put("sys/fs/cgroup/pods/memory.max", "536870912\n");
    assert_int_equal(machine_cpus(root), 1);
    assert_int_equal(machine_memory(root), 256 * MIB);
}

static void v1_limits_are_found_at_the_top_of_a_container(void **state) {
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "134217728\n");
    assert_int_equal(machine_cpus(root), 1);
    assert_int_equal(machine_memory(root), 128 * MIB);
}

static void a_fractional_quota_is_rounded_up(void **state) {
    (void)state;
    size_t cpus = machine_cpus(root);
    put("proc/self/cgroup", "0::/\n");
    put("sys/fs/cgroup/cpu.max", "120000 100000\n");
    assert_int_equal(machine_cpus(root), cpus < 2 ? cpus : 2);
}

static void no_limit_leaves_the_whole_machine(void **state) {
    (void)state;
    size_t cpus = machine_cpus(root), memory = machine_memory(root);
    put("proc/self/cgroup", "junk\n4:memory:/\n3:cpu:/\n0::/\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory.max", "max\n");
    assert_int_equal(machine_cpus(root), cpus);
    assert_int_equal(machine_memory(root), memory);
}

static void large_requests_leave_room_for_small_ones(void **state) {
    (void)state;
    Budget budget = {.limit = 160 * MIB};
    Account large = {.budget = &budget}, other = {.budget = &budget};
    assert_int_equal(account_reserve(&large, SIZE_MAX), API_TOO_LARGE);
    assert_int_equal(account_reserve(&large, 150 * MIB), API_RESERVED);
    assert_int_equal(account_reserve(&large, 1), API_TOO_LARGE);
    assert_int_equal(account_reserve(&other, 9 * MIB), API_BUSY);
    assert_int_equal(account_reserve(&other, 8 * MIB), API_RESERVED);
    account_release_all(&large);
    assert_int_equal(budget.used, 8 * MIB);
}

#define IN_MOCK_ROOT(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void) {
    const struct CMUnitTest tests[] = {IN_MOCK_ROOT(v2_limits_hold_from_any_ancestor),
                                       IN_MOCK_ROOT(v1_limits_are_found_at_the_top_of_a_container),
                                       IN_MOCK_ROOT(a_fractional_quota_is_rounded_up),
                                       IN_MOCK_ROOT(no_limit_leaves_the_whole_machine),
                                       cmocka_unit_test(large_requests_leave_room_for_small_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
