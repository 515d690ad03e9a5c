typedef int T;

int f(int a, int b) {
    T * x;
    a * b;
    {
        int T = 2;
        T * b;
    }
    T * y;
    return 0;
}
