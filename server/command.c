/* The request runs as a job, just as in the server. This thread stands in for the I/O thread: it
 * reads the body, keeps the deadline, and writes what the job produces. */
#include "server/command.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/clock.h"
#include "server/command_words.h"
#include "server/job.h"
#include "server/refusals.h"
#include "server/terminal.h"

static const double TICK = 0.1, PROGRESS_DELAY = 0.5; /* In seconds. */
enum { BLOCK = 1 << 16 };

typedef struct {
    CommandWords words;
    Budget budget;
    Account account;
    Upload body;
    Mailbox mailbox;
    Job job;
} Command;

static bool asks_for_json(const CommandWords *words) {
    for (size_t i = 0; i < words->option_count; i++) {
        const ApiArgument *option = &words->options[i];
        if (strcmp(option->key, "format") == 0) {
            return strcasecmp(option->value, "json") == 0 ||
                   strcasecmp(option->value, "ndjson") == 0;
        }
    }
    return false;
}

/* Where in the input the fault is. A pointer of one step names an option, as the detail does. */
static void describe_place(const cJSON *problem, char *text, size_t capacity) {
    const double line = cJSON_GetNumberValue(cJSON_GetObjectItem(problem, "line"));
    const double column = cJSON_GetNumberValue(cJSON_GetObjectItem(problem, "column"));
    const char *pointer = cJSON_GetStringValue(cJSON_GetObjectItem(problem, "pointer"));
    if (line > 0 && column > 0) {
        snprintf(text, capacity, ", line %.0f, column %.0f", line, column);
    } else if (line > 0) {
        snprintf(text, capacity, ", line %.0f", line);
    } else if (pointer && strchr(pointer + 1, '/')) {
        snprintf(text, capacity, ", %s", pointer);
    }
}

static void print_detail(const ApiReply *reply) {
    cJSON *document = cJSON_ParseWithLength(reply->body, reply->body_size);
    const cJSON *in_stream = cJSON_GetObjectItem(document, "error");
    const cJSON *problem = in_stream ? in_stream : document;
    const char *detail = cJSON_GetStringValue(cJSON_GetObjectItem(problem, "detail"));
    char place[256] = "";
    describe_place(problem, place, sizeof place);
    terminal_complain("%s [%s%s]", detail ? detail : "The request failed.", reply->code, place);
    cJSON_Delete(document);
}

/* Prints the problem, and returns the exit status for it. */
static int report_problem(const Command *command, const ApiReply *reply) {
    if (asks_for_json(&command->words)) {
        terminal_clear_progress();
        fwrite(reply->body, 1, reply->body_size, stderr);
    } else {
        print_detail(reply);
    }
    return reply->problem_status < 500 ? EXIT_USAGE : EXIT_FAILURE;
}

static int refuse_body(const Command *command, UploadStatus status) {
    ApiReply reply = refuse_upload(status, &command->body);
    int exit_status = report_problem(command, &reply);
    free(reply.allocation);
    return exit_status;
}

static int read_body(Command *command, int file, const char *name) {
    static char block[BLOCK];
    struct stat facts;
    if (fstat(file, &facts) == 0 && S_ISREG(facts.st_mode)) {
        command->body.expected = (size_t)facts.st_size;
    }
    UploadStatus status = upload_check(&command->body, &command->account);
    for (ssize_t size; status == UPLOAD_OK && (size = read(file, block, sizeof block)) != 0;) {
        if (size > 0) {
            status = upload_append(&command->body, &command->account, block, (size_t)size);
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, -1);
        } else if (errno == EISDIR) {
            terminal_complain("%s is a folder; name a file in it", name);
            return EXIT_USAGE;
        } else {
            terminal_complain("cannot read %s: %s", name, strerror(errno));
            return EXIT_FAILURE;
        }
    }
    if (status != UPLOAD_OK) {
        return refuse_body(command, status);
    }
    if (command->body.size == 0 && api_needs_data(command->words.path)) {
        terminal_complain("%s is empty", name);
        return EXIT_USAGE;
    }
    return EXIT_SUCCESS;
}

static int read_file(Command *command) {
    const char *name = command->words.file;
    if (!name) {
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "-") == 0) {
        return read_body(command, STDIN_FILENO, "standard input");
    }
    int file = open(name, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        terminal_complain("cannot open %s: %s", name, strerror(errno));
        return EXIT_USAGE;
    }
    int status = read_body(command, file, name);
    close(file);
    return status;
}

/* Writes what has been collected: the lines of a stream, or a whole reply that is no problem. */
static bool write_output(Job *job) {
    static char block[BLOCK];
    if (!job->collected.stream_type && (!job->collected.finished || job->reply.problem_status)) {
        return true;
    }
    for (size_t size; (size = job_read_stream(job, block, sizeof block)) > 0;) {
        if (!terminal_write(block, size)) {
            return false;
        }
    }
    return true;
}

/* Waits for output, for one tick at most. */
static void await_job(Job *job, Mailbox *mailbox) {
    const double elapsed = clock_now() - job->submitted;
    const size_t series = strcmp(job->request.path, "/v1/batch") == 0 ? job->tasks : 0;
    if (series > 0 && elapsed > PROGRESS_DELAY) {
        terminal_show_progress(job->tasks_done, series);
    }
    double wait = TICK;
    if (elapsed < job->config->timeout) {
        wait = fmin(wait, job->config->timeout - elapsed);
    } else {
        job_stop(job, API_PAST_DEADLINE);
    }
    terminal_wait(mailbox->event, (int)ceil(wait * 1e3));
    while (mailbox_collect(mailbox)) {
        continue;
    }
}

/* Returns the exit status, once the job has finished. */
static int follow_job(Command *command) {
    Job *job = &command->job;
    bool written = true;
    while (!job->collected.finished) {
        await_job(job, &command->mailbox);
        if (written && !write_output(job)) {
            written = false;
            job_stop(job, API_CLIENT_GONE);
        }
    }
    terminal_clear_progress();
    if (!written) {
        return EXIT_FAILURE;
    }
    return job->reply.problem_status ? report_problem(command, &job->reply) : EXIT_SUCCESS;
}

static int run_job(Command *command, const Config *config) {
    Job *job = &command->job;
    job->request = (ApiRequest){.path = command->words.path,
                                .accept = "text/plain",
                                .query = command->words.options,
                                .query_count = command->words.option_count,
                                .body = command->body.bytes,
                                .body_size = command->body.size};
    job->account = &command->account;
    job->config = config;
    int status = EXIT_FAILURE;
    Scheduler *scheduler = NULL;
    if (!mailbox_open(&command->mailbox) || !(scheduler = scheduler_create(config->workers))) {
        terminal_complain("cannot get the threads, files or memory to start: %s", strerror(errno));
        goto done;
    }
    job_start(job, scheduler, &command->mailbox);
    status = follow_job(command);
done:
    scheduler_destroy(scheduler);
    mailbox_close(&command->mailbox);
    job_clear(job);
    return status;
}

int command_run(const Config *config) {
    Command command = {.budget.limit = config->max_memory, .body.limit = config->max_body};
    command.account.budget = &command.budget;
    if (!terminal_open()) {
        return EXIT_FAILURE;
    }
    int status = command_words_read(config->words, config->word_count, &command.words);
    if (status != EXIT_SUCCESS) {
        goto done;
    }
    UploadStatus room = upload_append(&command.body, &command.account, "", 0);
    status = room == UPLOAD_OK ? read_file(&command) : refuse_body(&command, room);
    if (status == EXIT_SUCCESS) {
        status = run_job(&command, config);
    }
done:
    upload_clear(&command.body);
    free(command.words.options);
    return status;
}
