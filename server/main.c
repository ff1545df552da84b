#include <stdlib.h>

#include "api/api.h"
#include "server/command.h"
#include "server/config.h"
#include "server/network.h"
#include "server/runtime.h"
#include "server/serve.h"

int main(int argc, char **argv) {
    runtime_restore_cpus();
    Config config;
    const ConfigAction action = config_read(argc, argv, &config);
    switch (action) {
    case CONFIG_INVALID:
        return EXIT_USAGE;
    case CONFIG_ANSWERED:
        return EXIT_SUCCESS;
    case CONFIG_HEALTH_CHECK:
        return network_check_health(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
    case CONFIG_SERVE:
    case CONFIG_COMMAND:
        break;
    }
    if (!runtime_prepare(config.workers, config.max_memory)) {
        return EXIT_FAILURE;
    }
    api_initialize();
    if (action == CONFIG_COMMAND) {
        return command_run(&config);
    }
    return serve(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
}
