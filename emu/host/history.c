#include "emu/host/history.h"

#include "emu/host/computer_private.h"

#include <math.h>

typedef struct {
    Moment moment;
    const Part *part;
    int channel;
    size_t size;
    uint8_t bytes[];
} Input;

typedef struct {
    void *state;
    Medium *medium;
} PartCopy;

typedef struct {
    Moment moment;
    size_t inputs; /* how many of the log's had been given */
    size_t bytes;  /* what forgetting it would free */
    unsigned count;
    PartCopy parts[];
} Checkpoint;

struct History {
    uint64_t spacing;
    size_t most_bytes;
    GPtrArray *checkpoints; /* oldest first, and never empty */
    Checkpoint *bookmark;   /* NULL if there is none; it is not among those */
    GPtrArray *log;         /* of Input, from the oldest checkpoint on */
    size_t log_bytes;
    size_t inputs_given;
    Moment frontier; /* during a replay, where new ground begins */
    uint64_t next_checkpoint_order;
};

static Checkpoint *checkpoint_at(const History *history, unsigned index)
{
    return history->checkpoints->pdata[index];
}

static void free_checkpoint(void *data)
{
    Checkpoint *checkpoint = data;
    for (unsigned i = 0; i < checkpoint->count; i++) {
        g_free(checkpoint->parts[i].state);
        g_clear_pointer(&checkpoint->parts[i].medium, medium_free);
    }
    g_free(checkpoint);
}

/* A checkpoint costs its states, and whatever of its media the next one does not share. */
static void weigh(const Computer *computer, unsigned index)
{
    const History *history = computer->history;
    Checkpoint *checkpoint = checkpoint_at(history, index);
    const bool last = index + 1 == history->checkpoints->len;
    checkpoint->bytes = 0;
    for (unsigned i = 0; i < checkpoint->count; i++) {
        const Medium *medium = checkpoint->parts[i].medium;
        checkpoint->bytes += computer_nth_part(computer, i)->size;
        if (medium != NULL && !last) {
            const Medium *next = checkpoint_at(history, index + 1)->parts[i].medium;
            checkpoint->bytes += medium_bytes_not_in(medium, next);
        }
    }
}

size_t history_bytes(const Computer *computer)
{
    const History *history = computer->history;
    if (history == NULL)
        return 0;
    size_t bytes = history->log_bytes;
    for (unsigned i = 0; i < history->checkpoints->len; i++)
        bytes += checkpoint_at(history, i)->bytes;
    return bytes;
}

static void forget_inputs(History *history, size_t first, size_t count)
{
    for (size_t i = first; i < first + count; i++)
        history->log_bytes -= sizeof(Input) + ((const Input *)history->log->pdata[i])->size;
    g_ptr_array_remove_range(history->log, (guint)first, (guint)count);
}

static void forget_oldest(History *history)
{
    g_ptr_array_remove_index(history->checkpoints, 0);
    const size_t needless = checkpoint_at(history, 0)->inputs;
    forget_inputs(history, 0, needless);
    history->inputs_given -= needless;
    for (unsigned i = 0; i < history->checkpoints->len; i++)
        checkpoint_at(history, i)->inputs -= needless;
    if (history->bookmark != NULL)
        history->bookmark->inputs -= needless;
}

/* In orders, from the present or from the bookmark, whichever is nearer. */
static double remoteness(const Computer *computer, const Checkpoint *checkpoint)
{
    const Checkpoint *bookmark = computer->history->bookmark;
    const double orders = (double)checkpoint->moment.orders;
    const double distance = fabs(orders - (double)computer->machine.orders);
    return bookmark != NULL ? fmin(distance, fabs(orders - (double)bookmark->moment.orders))
                            : distance;
}

/* Drops the checkpoint that leaves the smallest hole for its distance from the present. */
static void thin_out(Computer *computer)
{
    History *history = computer->history;
    unsigned victim = 1;
    double least = G_MAXDOUBLE;
    for (unsigned i = 1; i + 1 < history->checkpoints->len; i++) {
        const uint64_t before = checkpoint_at(history, i - 1)->moment.orders;
        const uint64_t after = checkpoint_at(history, i + 1)->moment.orders;
        const double distance = remoteness(computer, checkpoint_at(history, i));
        const double loss = (double)(after - before + 1) / (distance + 1);
        if (loss < least) {
            least = loss;
            victim = i;
        }
    }
    g_ptr_array_remove_index(history->checkpoints, victim);
    weigh(computer, victim - 1);
}

/* How many checkpoints are no later than the present. */
static unsigned checkpoints_passed(const Computer *computer)
{
    const History *history = computer->history;
    unsigned count = history->checkpoints->len;
    while (count > 0 &&
           moment_is_before(computer_moment(computer), checkpoint_at(history, count - 1)->moment))
        count--;
    return count;
}

static Checkpoint *copy_present(const Computer *computer)
{
    const History *history = computer->history;
    const unsigned count = computer->parts->len;
    Checkpoint *checkpoint = g_malloc(sizeof(Checkpoint) + count * sizeof(PartCopy));
    *checkpoint = (Checkpoint){computer_moment(computer), history->inputs_given, 0, count};
    for (unsigned i = 0; i < count; i++) {
        const Part *part = computer_nth_part(computer, i);
        checkpoint->parts[i] = (PartCopy){g_memdup2(part->state, part->size),
                                          part->medium != NULL ? medium_copy(part->medium) : NULL};
    }
    return checkpoint;
}

static void take_checkpoint(Computer *computer)
{
    History *history = computer->history;
    const unsigned index = checkpoints_passed(computer);
    g_ptr_array_insert(history->checkpoints, (gint)index, copy_present(computer));
    weigh(computer, index);
    if (index > 0)
        weigh(computer, index - 1);
    history->next_checkpoint_order = computer->machine.orders + history->spacing;

    if (history->checkpoints->len > HISTORY_MOST_CHECKPOINTS)
        thin_out(computer);
    while (history_bytes(computer) > history->most_bytes && checkpoints_passed(computer) > 1)
        forget_oldest(history);
}

static void return_to(Computer *computer, const Checkpoint *checkpoint)
{
    History *history = computer->history;
    history->frontier = history_latest(computer);
    computer->replaying = true;
    for (unsigned i = 0; i < checkpoint->count; i++) {
        const Part *part = computer_nth_part(computer, i);
        if (part->size > 0)
            memcpy(part->state, checkpoint->parts[i].state, part->size);
        if (part->medium != NULL)
            medium_restore(part->medium, checkpoint->parts[i].medium);
    }
    history->inputs_given = checkpoint->inputs;
    history->next_checkpoint_order = computer->machine.orders + history->spacing;
    history_arrive(computer);
    computer_announce_jump(computer);
}

void history_keep(Computer *computer, uint64_t spacing, size_t most_bytes)
{
    history_free(computer->history);
    computer->history = g_new(History, 1);
    *computer->history = (History){.spacing = spacing,
                                   .most_bytes = most_bytes,
                                   .checkpoints = g_ptr_array_new_with_free_func(free_checkpoint),
                                   .log = g_ptr_array_new_with_free_func(g_free)};
    computer->replaying = false;
    take_checkpoint(computer);
}

void history_free(History *history)
{
    if (history == NULL)
        return;
    g_ptr_array_unref(history->checkpoints);
    g_clear_pointer(&history->bookmark, free_checkpoint);
    g_ptr_array_unref(history->log);
    g_free(history);
}

void history_forget(Computer *computer)
{
    if (computer->history != NULL)
        history_keep(computer, computer->history->spacing, computer->history->most_bytes);
}

static void forget_future(Computer *computer)
{
    History *history = computer->history;
    if (history->bookmark != NULL &&
        moment_is_before(computer_moment(computer), history->bookmark->moment))
        history_drop_bookmark(computer);
    g_ptr_array_set_size(history->checkpoints, (gint)checkpoints_passed(computer));
    forget_inputs(history, history->inputs_given, history->log->len - history->inputs_given);
    computer->replaying = false;
}

void history_log_input(Computer *computer, const Part *part, int channel, const void *bytes,
                       size_t size)
{
    History *history = computer->history;
    if (history == NULL)
        return;
    forget_future(computer);
    Input *input = g_malloc(sizeof(Input) + size);
    *input = (Input){computer_moment(computer), part, channel, size};
    if (size > 0)
        memcpy(input->bytes, bytes, size);
    g_ptr_array_add(history->log, input);
    history->log_bytes += sizeof(Input) + size;
    history->inputs_given++;
}

static const Input *next_input(const History *history)
{
    return history->inputs_given < history->log->len ? history->log->pdata[history->inputs_given]
                                                     : NULL;
}

/* The budget that leads to a later moment: first to its time, and then on to its order. */
static Budget budget_to(const Computer *computer, Moment moment)
{
    if (computer->machine.now < moment.now)
        return (Budget){moment.now, UNLIMITED_ORDERS};
    return (Budget){NEVER, moment.orders};
}

Budget history_limit(const Computer *computer, Budget budget)
{
    const History *history = computer->history;
    if (history == NULL)
        return budget;
    budget.orders = MIN(budget.orders, history->next_checkpoint_order);
    if (!computer->replaying)
        return budget;
    const Input *input = next_input(history);
    const Budget step = budget_to(computer, input != NULL ? input->moment : history->frontier);
    return (Budget){MIN(budget.until, step.until), MIN(budget.orders, step.orders)};
}

/* Going over old ground again needs no new checkpoint where a recent one lies. */
static void consider_checkpoint(Computer *computer)
{
    History *history = computer->history;
    const Checkpoint *last = checkpoint_at(history, checkpoints_passed(computer) - 1);
    history->next_checkpoint_order = last->moment.orders + history->spacing;
    if (computer->machine.orders >= history->next_checkpoint_order)
        take_checkpoint(computer);
}

void history_arrive(Computer *computer)
{
    History *history = computer->history;
    if (history == NULL)
        return;
    if (computer->replaying) {
        const Moment now = computer_moment(computer);
        const Input *input;
        while ((input = next_input(history)) != NULL && !moment_is_before(now, input->moment)) {
            computer_give_input(computer, input->part, input->channel, input->bytes, input->size);
            history->inputs_given++;
        }
        computer->replaying = moment_is_before(now, history->frontier);
    }
    if (computer->machine.orders >= history->next_checkpoint_order)
        consider_checkpoint(computer);
}

Moment history_earliest(const Computer *computer)
{
    const History *history = computer->history;
    return history != NULL ? checkpoint_at(history, 0)->moment : computer_moment(computer);
}

Moment history_latest(const Computer *computer)
{
    return computer->replaying ? computer->history->frontier : computer_moment(computer);
}

bool history_rewind_before(Computer *computer, Moment moment)
{
    const History *history = computer->history;
    for (unsigned i = history != NULL ? history->checkpoints->len : 0; i-- > 0;) {
        if (moment_is_before(checkpoint_at(history, i)->moment, moment)) {
            return_to(computer, checkpoint_at(history, i));
            return true;
        }
    }
    return false;
}

static bool can_go_on(ComputerStop stop)
{
    return stop == COMPUTER_SPENT || stop == COMPUTER_BROKEN;
}

static void rewind_towards(Computer *computer, Moment moment)
{
    if (!history_rewind_before(computer, moment) && computer->history != NULL)
        return_to(computer, checkpoint_at(computer->history, 0));
}

void history_go_to(Computer *computer, Moment moment)
{
    if (moment_is_before(moment, computer_moment(computer)))
        rewind_towards(computer, moment);
    while (moment_is_before(computer_moment(computer), moment) &&
           can_go_on(computer_run(computer, budget_to(computer, moment))))
        continue;
}

void history_go_to_order(Computer *computer, uint64_t orders)
{
    if (computer->machine.orders >= orders)
        rewind_towards(computer, (Moment){0, orders});
    while (computer->machine.orders < orders &&
           can_go_on(computer_run(computer, (Budget){NEVER, orders})))
        continue;
}

void history_set_bookmark(Computer *computer)
{
    history_drop_bookmark(computer);
    if (computer->history != NULL)
        computer->history->bookmark = copy_present(computer);
}

void history_return_to_bookmark(Computer *computer)
{
    if (computer->history != NULL && computer->history->bookmark != NULL)
        return_to(computer, computer->history->bookmark);
}

void history_drop_bookmark(Computer *computer)
{
    if (computer->history != NULL)
        g_clear_pointer(&computer->history->bookmark, free_checkpoint);
}
