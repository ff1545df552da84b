/* libmicrohttpd runs inside our own loop and starts no thread. All of HTTP, the log and the metrics
 * thus belong to one thread, which never computes and never blocks.
 *
 * Shutdown walks through the stages of service.h. The socket stays open until the last accepted
 * request is answered, so that probes and latecomers get a 503 and not silence. Stopping
 * libmicrohttpd with a connection suspended would abort the process, hence that comes last.
 *
 * A request that had begun needs at most --client-timeout for its body and --timeout for its job.
 * Draining lasts that long at most, and a moment more to send a reply. A download that is still
 * under way then is cut off. */
#include "server/serve.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/param.h>

#include "server/clock.h"
#include "server/exchange.h"
#include "server/head.h"
#include "server/log.h"
#include "server/network.h"
#include "server/response.h"
#include "server/runtime.h"

/* In seconds: for the last job's reply, for handshakes under way, for idle connections, and for
 * refusals under way. */
static const double REPLY_GRACE = 1, BARRING_TIME = 0.05, IDLE_GRACE = 1, REFUSAL_GRACE = 5;
enum { SHUTDOWN_TICK_MS = 10, SPARE_CONNECTIONS = 8192, SPARE_FILES = 8 + MAX_LINGERING };

typedef struct {
    Service service;
    Listener listener;
    struct MHD_Daemon *daemon;
    double stage_began;
} Server;

static atomic_bool stop_requested;
static atomic_int wake_event = -1;

static void request_stop(int signal) {
    (void)signal;
    stop_requested = true;
    eventfd_write(wake_event, 1);
}

/* A second Ctrl-C ends the process at once. A second SIGTERM does not: supervisors repeat it. */
static void catch_signals(int event) {
    wake_event = event;
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = request_stop, .sa_flags = SA_RESTART},
              NULL);
    sigaction(
        SIGINT,
        &(struct sigaction){.sa_handler = request_stop, .sa_flags = SA_RESTART | SA_RESETHAND},
        NULL);
    signal(SIGPIPE, SIG_IGN);
}

static void track_connection(void *clients, struct MHD_Connection *connection, void **slot,
                             enum MHD_ConnectionNotificationCode event) {
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = client_open(
            clients,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    } else {
        client_close(*slot);
    }
}

static struct MHD_Daemon *start_daemon(Service *service, int socket) {
    return MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, exchange_handle, service,
        MHD_OPTION_LISTEN_SOCKET, socket, MHD_OPTION_URI_LOG_CALLBACK, exchange_check_target,
        service, MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, service, MHD_OPTION_NOTIFY_CONNECTION,
        track_connection, &service->clients, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)service->clients.limit, MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)ceil(service->clients.patience) + 1, MHD_OPTION_END);
}

static bool start(Server *server, const Config *config) {
    Service *service = &server->service;
    size_t files = MAX(runtime_raise_file_limit(), 2 * (size_t)SPARE_FILES);
    service->config = config;
    service->budget.limit = config->max_memory;
    service->clients.patience = config->client_timeout;
    service->clients.limit =
        MIN(config->workers + config->queue + SPARE_CONNECTIONS, files - SPARE_FILES);
    bool has_mailbox = mailbox_open(&service->mailbox);
    if (!listener_open(&server->listener, config)) {
        return false;
    }
    if (!has_mailbox || !routes_open(service) ||
        !(service->no_memory = response_create_no_memory()) ||
        !(service->scheduler = scheduler_create(config->workers)) ||
        !(server->daemon = start_daemon(service, server->listener.socket))) {
        perror("arfimad: cannot get the threads, files or memory to start");
        return false;
    }
    catch_signals(service->mailbox.event);
    log_event("listening",
              ",\"url\":\"%s\",\"port\":%u,\"version\":\"" ARFIMAD_VERSION "\",\"workers\":%zu,"
              "\"queue\":%zu,\"timeout\":%g,\"max_body\":%zu,\"max_memory\":%zu,\"token\":%s",
              server->listener.url, server->listener.port, config->workers, config->queue,
              config->timeout, config->max_body, config->max_memory,
              config->token ? "true" : "false");
    return true;
}

static bool stage_is_over(const Server *server) {
    const Service *service = &server->service;
    double elapsed = clock_now() - server->stage_began;
    switch (service->stage) {
    case STAGE_SERVING:
        return stop_requested;
    case STAGE_LEAVING:
        return elapsed >= service->config->drain_delay;
    case STAGE_DRAINING:
        return service->accepted == 0;
    case STAGE_BARRING:
        return elapsed >= BARRING_TIME;
    case STAGE_CLOSING:
        return service->clients.count == 0 || clock_now() >= service->clients.drain_deadline ||
               elapsed >= (service->requests ? REFUSAL_GRACE : IDLE_GRACE);
    default:
        return false;
    }
}

/* libmicrohttpd takes only a few waiting connections in each run. */
static void stop_listening(Server *server) {
    const Clients *clients = &server->service.clients;
    struct pollfd backlog = {.fd = server->listener.socket, .events = POLLIN};
    for (int runs = 0; runs < SOMAXCONN && clients->count < clients->limit; runs++) {
        if (poll(&backlog, 1, 0) != 1 || MHD_run(server->daemon) != MHD_YES) {
            break;
        }
    }
    MHD_quiesce_daemon(server->daemon);
    listener_close(&server->listener);
}

static void enter_next_stage(Server *server) {
    Service *service = &server->service;
    service->stage++;
    server->stage_began = clock_now();
    if (service->stage == STAGE_LEAVING) {
        log_event("draining", ",\"jobs\":%zu", service->jobs);
    } else if (service->stage == STAGE_DRAINING) {
        const Config *config = service->config;
        service->clients.draining = true;
        service->clients.drain_deadline =
            server->stage_began + config->client_timeout + config->timeout + REPLY_GRACE;
    } else if (service->stage == STAGE_BARRING) {
        listener_bar(&server->listener);
    } else if (service->stage == STAGE_CLOSING) {
        stop_listening(server);
    }
}

/* -1 when there is nothing to wake for. */
static int milliseconds_to_sleep(const Server *server) {
    const Service *service = &server->service;
    double most = INFINITY;
    MHD_UNSIGNED_LONG_LONG wanted;
    if (MHD_get_timeout(server->daemon, &wanted) == MHD_YES) {
        most = (double)wanted;
    }
    if (service->clients.count) {
        most = fmin(most, fmax(0, ceil((service->clients.next_patrol - clock_now()) * 1e3)));
    }
    if (service->stage != STAGE_SERVING) {
        most = fmin(most, SHUTDOWN_TICK_MS);
    }
    return isfinite(most) ? (int)most : -1;
}

static void run(Server *server) {
    Service *service = &server->service;
    struct pollfd events[] = {
        {.fd = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
         .events = POLLIN},
        {.fd = service->mailbox.event, .events = POLLIN}};
    while (service->stage != STAGE_STOPPED) {
        poll(events, 2, milliseconds_to_sleep(server));
        if (events[1].revents) {
            exchange_collect_jobs(service);
        }
        bool was_full = service->clients.count >= service->clients.limit;
        MHD_run(server->daemon);
        if (was_full) { /* It listens again only in the run after the one that made room. */
            MHD_run(server->daemon);
        }
        clients_patrol(&service->clients);
        while (stage_is_over(server)) {
            enter_next_stage(server);
        }
    }
}

bool serve(const Config *config) {
    static Server server;
    Service *service = &server.service;
    bool started = start(&server, config);
    if (started) {
        run(&server);
        MHD_stop_daemon(server.daemon);
        log_event("stopped", "%s", "");
    }
    wake_event = -1;
    scheduler_destroy(service->scheduler);
    if (service->no_memory) {
        MHD_destroy_response(service->no_memory);
    }
    routes_close(service);
    listener_close(&server.listener);
    mailbox_close(&service->mailbox);
    return started;
}
