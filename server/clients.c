/* libmicrohttpd's timeout measures only silence, so a client that trickles passes it, and it does
 * not look at a connection that waits for a job. Here each phase of a connection has a deadline. A
 * client is cut off by shutting its socket down, which libmicrohttpd then sees and cleans up.
 *
 * Closing a socket with unread data resets it, and the client may never see its answer. So one that
 * was answered early lingers: we keep its socket, and read on for a while (RFC 9112, 9.6). */
#include "server/clients.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/clock.h"

/* In seconds. */
static const double PATROL_INTERVAL = 0.025, CROWDED_PATIENCE = 1, LINGERING_TIME = 5;
static const double MIN_RATE = 16384;                 /* In bytes a second. */
static const size_t MAX_DISCARDED = (size_t)16 << 20; /* In one patrol. */

static void enter(Client *client, ClientPhase phase, double seconds) {
    client->phase = phase;
    client->deadline = clock_now() + seconds;
    client->job = NULL;
    client->all->next_patrol = fmin(client->all->next_patrol, client->deadline);
}

Client *client_open(Clients *clients, int socket) {
    Client *client = malloc(sizeof *client);
    if (!client) {
        return NULL;
    }
    *client = (Client){.all = clients, .socket = socket};
    LIST_INSERT_HEAD(&clients->list, client, link);
    clients->count++;
    client_expect_request(client);
    return client;
}

static void forget(Client *client) {
    if (client->phase == CLIENT_LINGERING) {
        close(client->socket);
        client->all->lingering--;
    }
    LIST_REMOVE(client, link);
    client->all->count--;
    free(client);
}

static Client *longest_lingering(const Clients *clients) {
    Client *found = NULL;
    for (Client *client = LIST_FIRST(&clients->list); client; client = LIST_NEXT(client, link)) {
        if (client->phase == CLIENT_LINGERING && (!found || client->deadline < found->deadline)) {
            found = client;
        }
    }
    return found;
}

static bool has_input(const Client *client) {
    int unread = 0;
    return ioctl(client->socket, FIONREAD, &unread) == 0 && unread > 0;
}

void client_close(Client *client) {
    if (!client) {
        return;
    }
    Clients *all = client->all;
    /* Input that is left over shows that libmicrohttpd has refused the request by itself. */
    bool lingers = client->unread || (!client->cut_off && has_input(client));
    Client *oldest = lingers && all->lingering == MAX_LINGERING ? longest_lingering(all) : NULL;
    if (oldest) {
        forget(oldest);
    }
    if (lingers && (client->socket = fcntl(client->socket, F_DUPFD_CLOEXEC, 0)) >= 0) {
        all->lingering++;
        enter(client, CLIENT_LINGERING, LINGERING_TIME);
    } else {
        forget(client);
    }
}

void client_send_last(Client *client, const char *text) {
    send(client->socket, text, strlen(text), MSG_NOSIGNAL | MSG_DONTWAIT);
    shutdown(client->socket, SHUT_WR);
    client->unread = true;
}

void client_expect_request(Client *client) {
    client->query_size = 0;
    enter(client, CLIENT_IDLE, client->all->patience);
}

void client_expect_body(Client *client) {
    enter(client, CLIENT_UPLOADING, client->all->patience);
}

void client_uploaded(Client *client, size_t bytes) {
    if (!client->all->draining) {
        client->deadline =
            fmin(client->deadline + (double)bytes / MIN_RATE, clock_now() + client->all->patience);
    }
}

void client_await_job(Client *client, Job *job, bool may_probe) {
    enter(client, CLIENT_WAITING, job->config->timeout);
    client->job = job;
    client->may_probe = may_probe;
}

void client_expect_download(Client *client, size_t bytes) {
    enter(client, CLIENT_DOWNLOADING, client->all->patience + (double)bytes / MIN_RATE);
}

static int hang_up_events(const Client *client) {
    struct pollfd watch = {.fd = client->socket, .events = POLLRDHUP};
    return poll(&watch, 1, 0) == 1 ? watch.revents : 0;
}

/* A client that has left and one that has only closed its sending side look alike until we write.
 * The first answers a probe with a reset, and the second skips it. */
static bool has_left(Client *client) {
    int events = hang_up_events(client);
    int unsent = 0;
    if (events == POLLRDHUP && client->may_probe && client->probe &&
        ioctl(client->socket, TIOCOUTQ, &unsent) == 0 && unsent == 0) {
        send(client->socket, client->probe->bytes, client->probe->size,
             MSG_NOSIGNAL | MSG_DONTWAIT);
        client->may_probe = false;
    }
    return events & (POLLHUP | POLLERR);
}

/* libmicrohttpd misses an end of file that arrives together with the last bytes. */
static bool abandoned_upload(const Client *client) {
    return client->phase == CLIENT_UPLOADING && hang_up_events(client) && !has_input(client);
}

/* At the connection limit new clients hear nothing, so near it idle ones must make room. */
static bool is_late(const Client *client, double now) {
    const Clients *all = client->all;
    if (all->draining && now >= all->drain_deadline) {
        return true;
    }
    if (client->phase == CLIENT_IDLE && all->count > all->limit - all->limit / 8) {
        now += fmax(0, all->patience - CROWDED_PATIENCE);
    }
    return now >= client->deadline;
}

/* Throws away what has arrived. False once no more can. */
static bool discard_input(int socket) {
    static char bytes[1 << 16];
    ssize_t size = 1;
    for (size_t total = 0; size > 0 && total < MAX_DISCARDED; total += sizeof bytes) {
        size = recv(socket, bytes, sizeof bytes, MSG_DONTWAIT);
    }
    return size > 0 || (size < 0 && errno == EAGAIN);
}

static void inspect(Client *client, double now) {
    if (client->phase == CLIENT_LINGERING) {
        if (!discard_input(client->socket) || now >= client->deadline) {
            forget(client);
        }
        return;
    }
    if (client->phase == CLIENT_WAITING) {
        if (now >= client->deadline) {
            job_stop(client->job, API_PAST_DEADLINE);
        } else if (has_left(client)) {
            job_stop(client->job, API_CLIENT_GONE);
        }
        return;
    }
    client->cut_off = is_late(client, now);
    if (client->cut_off || abandoned_upload(client)) {
        shutdown(client->socket, SHUT_RDWR);
    }
}

void clients_patrol(Clients *clients) {
    double now = clock_now();
    if (now < clients->next_patrol) {
        return;
    }
    for (Client *client = LIST_FIRST(&clients->list), *next; client; client = next) {
        next = LIST_NEXT(client, link);
        inspect(client, now);
    }
    clients->next_patrol = now + PATROL_INTERVAL;
}
