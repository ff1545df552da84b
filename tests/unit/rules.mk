# This test stands between the program and the allocator, so as to fail each allocation in turn.
%/tests/unit/test_interruptions: private override LDFLAGS += \
    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc
