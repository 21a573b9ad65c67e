def c():
    return 'up'


def a():
    return 1.5
