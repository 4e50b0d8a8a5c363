/* Something changes `balance`, though no line seems to. docs/debugging.md finds the instruction that does. */
struct {
    int history[4];
    int balance;
} account = {.balance = 100};

__attribute__((noinline)) void record(int count)
{
    for (int i = 0; i <= count; i++)
        account.history[i] = 7 * i;
}

int audit(int count)
{
    record(count);
    return account.balance;
}
