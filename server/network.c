#include "server/network.h"

#include <asm/socket.h>
#include <errno.h>
#include <linux/filter.h>
#include <netinet/tcp.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { HEALTH_CHECK_SECONDS = 3 };

/* By default the kernel takes megabytes of a reply, and asks for more only when a third has gone. A
 * slow reader would seem to have stopped. Each connection inherits this limit from the listener. */
static const int MAX_UNSENT = 64 << 10;

typedef bool (*SocketUse)(int socket, const struct addrinfo *address);

/* A socket for the first of the host's addresses that `use` succeeds with; or -1, with a message.
 */
static int open_socket(const Config *config, SocketUse use, const char *verb) {
    char port[24];
    snprintf(port, sizeof port, "%zu", config->port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *addresses;
    int error = getaddrinfo(config->host, port, &hints, &addresses);
    if (error) {
        fprintf(stderr, "arfimad: cannot find the --host \"%s\": %s\n", config->host,
                gai_strerror(error));
        return -1;
    }
    int result = -1;
    for (const struct addrinfo *a = addresses; a && result < 0; a = a->ai_next) {
        int candidate = socket(a->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (candidate >= 0 && use(candidate, a)) {
            result = candidate;
        }
        error = errno;
        if (candidate >= 0 && result < 0) {
            close(candidate);
        }
    }
    freeaddrinfo(addresses);
    if (result < 0) {
        fprintf(stderr, "arfimad: cannot %s %s port %s: %s; see --host and --port\n", verb,
                config->host, port, strerror(error));
    }
    return result;
}

static bool listen_at(int socket, const struct addrinfo *address) {
    int yes = 1, no = 0;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &MAX_UNSENT, sizeof MAX_UNSENT);
    if (address->ai_family == AF_INET6) {
        setsockopt(socket, IPPROTO_IPV6, IPV6_V6ONLY, &no, sizeof no);
    }
    return bind(socket, address->ai_addr, address->ai_addrlen) == 0 &&
           listen(socket, SOMAXCONN) == 0;
}

bool listener_open(Listener *listener, const Config *config) {
    listener->socket = open_socket(config, listen_at, "listen on");
    if (listener->socket < 0) {
        return false;
    }
    struct sockaddr_in6 address = {0}; /* IPv4 has its port at the same place. */
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN + 20] = "";
    getsockname(listener->socket, (struct sockaddr *)&address, &size);
    getnameinfo((struct sockaddr *)&address, size, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    listener->port = ntohs(address.sin6_port);
    snprintf(listener->url, sizeof listener->url,
             address.sin6_family == AF_INET6 ? "http://[%s]:%u" : "http://%s:%u", host,
             listener->port);
    return true;
}

/* Drops SYN packets. Their senders try again a second later, and are then cleanly refused. */
void listener_bar(const Listener *listener) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_B | BPF_ABS, offsetof(struct tcphdr, th_flags)),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, TH_SYN, 0, 1), BPF_STMT(BPF_RET | BPF_K, 0),
        BPF_STMT(BPF_RET | BPF_K, ~0U)};
    struct sock_fprog filter = {.len = sizeof steps / sizeof *steps, .filter = steps};
    setsockopt(listener->socket, SOL_SOCKET, SO_ATTACH_FILTER, &filter, sizeof filter);
}

void listener_close(Listener *listener) {
    if (listener->socket >= 0) {
        close(listener->socket);
    }
    listener->socket = -1;
}

static bool connect_to(int socket, const struct addrinfo *address) {
    struct timeval patience = {.tv_sec = HEALTH_CHECK_SECONDS};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return connect(socket, address->ai_addr, address->ai_addrlen) == 0;
}

bool network_check_health(const Config *config) {
    static const char request[] = "GET /healthz HTTP/1.0\r\n\r\n";
    int socket = open_socket(config, connect_to, "reach");
    if (socket < 0) {
        return false;
    }
    char reply[1024] = "";
    bool healthy = send(socket, request, strlen(request), MSG_NOSIGNAL) > 0 &&
                   recv(socket, reply, sizeof reply - 1, MSG_WAITALL) > 0 &&
                   strncmp(reply + strlen("HTTP/1.x"), " 200 ", 5) == 0;
    close(socket);
    if (!healthy) {
        fputs("arfimad: /healthz did not answer 200\n", stderr);
    }
    return healthy;
}
